import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Client } from 'basic-ftp';
import { ExifTool } from 'exiftool-vendored';
import { lockDataDir } from '../../server/data-lock';
import type { Lifetime } from '../../server/lifetime';
import type { Server } from '../../server/server';
import { readSettings, ROLES, type Settings } from '../../server/settings';
import { reachableHost } from '../banner';
import { StartupError } from '../../common/errors';
import { pause } from '../../common/time';
import { generatePassword } from '../../application/users/passwords';
import { startAgency } from './agency-server';
import { writePicture, type PictureRecipe } from './pictures';
import { BARE_PICTURES, DEMO_PICTURES, DEMO_REVIEW, DEMO_ROSTER, demoRules } from './scenario';

const MARKER = 'made-by-the-demo';
const ADMIN = { id: 1, username: 'admin', isAdmin: true };
const PATIENCE_MS = 60_000;

/** The demo starts afresh each time, in a folder beside the real one that only it writes to. */
export async function prepareDemo(env: NodeJS.ProcessEnv): Promise<Settings> {
  const settings = readSettings({ IMAGEBUNDLE_LOG_LEVEL: 'warn', ...env });
  const folder = `${settings.DATA_DIR}-demo`;
  if (
    existsSync(folder) &&
    (await readdir(folder)).length > 0 &&
    !existsSync(join(folder, MARKER))
  ) {
    throw new StartupError(
      `The demo would empty ${folder}, which it did not make; move that or set IMAGEBUNDLE_DATA_DIR`,
    );
  }
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, MARKER), '');
  const lock = lockDataDir(folder);
  // Temporal's folder stays, as it names any server that outlived the last demo.
  const stale = (await readdir(folder)).filter(
    (name) => ![MARKER, 'lock', 'temporal'].includes(name),
  );
  await Promise.all(stale.map((name) => rm(join(folder, name), { recursive: true })));
  lock.release();
  // Never the stores or the Temporal service of a real installation.
  const embedded = {
    EVENTSTORE_URL: undefined,
    MONGODB_URL: undefined,
    TEMPORAL_ADDRESS: undefined,
    TEMPORAL_UI_URL: undefined,
  };
  return {
    ...settings,
    ...embedded,
    TEMPORAL_NAMESPACE: 'default',
    ROLES: [...ROLES],
    DATA_DIR: folder,
  };
}

export async function runDemo(
  settings: Settings,
  { app, newAdmin }: Server,
  lifetime: Lifetime,
): Promise<void> {
  const exiftool = new ExifTool({ maxProcs: 1 });
  lifetime.onStop(() => exiftool.end());
  const bundle = await app.commands.bundles.create(ADMIN, {
    name: 'Demo',
    description: 'Athlete routing, a caption rewrite and review',
  });

  async function addAgency(
    name: string,
    username: string,
  ): Promise<{ id: number; name: string; folder: string }> {
    const folder = join(settings.DATA_DIR, 'agencies', username);
    const account = { username, password: generatePassword() };
    const agency = await startAgency({ folder, ...account });
    lifetime.onStop(() => agency.close());
    const destination = {
      bundle_id: bundle.id,
      name,
      host: '127.0.0.1',
      port: agency.port,
      ...account,
    };
    return { id: (await app.commands.destinations.create(ADMIN, destination)).id, name, folder };
  }
  const wire = await addAgency('Wire agency', 'wire');
  const athleteAgency = await addAgency("Athlete One's agency", 'athlete');
  await app.commands.bundles.update(ADMIN, bundle.id, {
    rules: demoRules(wire.id, athleteAgency.id),
    review: DEMO_REVIEW,
  });
  await app.captionFiles.saveCodes(ADMIN, bundle.id, 'roster.txt', Buffer.from(DEMO_ROSTER));
  console.log(
    `Demo: every picture goes to the wire agency. Those of Athlete One also go to her agency, without the credit.\n`,
  );

  const camera = new Client();
  lifetime.onStop(() => camera.close());
  await camera.access({
    host: reachableHost(settings.HOST),
    port: settings.FTP_PORT,
    user: 'admin_ftp',
    password: newAdmin?.ftpPassword,
    secure: settings.FTP_REQUIRE_TLS,
    // The server is this very process, whose certificate need not name this address.
    secureOptions: { rejectUnauthorized: false },
  });
  let seed = 0;
  async function shoot(name: string, tags?: PictureRecipe['tags']): Promise<void> {
    const path = join(settings.DATA_DIR, name);
    await writePicture(exiftool, path, { seed: seed++, width: 1600, height: 1200, tags });
    await camera.uploadFrom(path, `${bundle.upload_folder}/${name}`);
  }
  for (const { name, person, caption } of DEMO_PICTURES) {
    const tags = {
      'XMP-iptcExt:PersonInImage': person,
      'XMP-dc:Description': caption,
      'IPTC:Caption-Abstract': caption,
    };
    await shoot(name, tags);
    console.log(`Uploaded ${name}, showing ${person}`);
  }
  for (const name of BARE_PICTURES) await shoot(name);
  camera.close();

  const deadline = Date.now() + PATIENCE_MS;
  const countOf = async (status: string) =>
    (await app.queries.jobs.list(ADMIN, { status })).items.length;
  while (
    (await countOf('completed')) < DEMO_PICTURES.length ||
    (await countOf('review')) < BARE_PICTURES.length
  ) {
    if (Date.now() > deadline)
      throw new Error("The demo's pictures were not delivered within a minute");
    await pause(100);
  }
  for (const { name, folder } of [wire, athleteAgency]) {
    console.log(`\n${name} received, in ${folder}:`);
    for (const file of (await readdir(folder)).sort()) {
      console.log(`  ${file}  ${(await exiftool.read(join(folder, file))).Description ?? ''}`);
    }
  }
  console.log(
    `\n${BARE_PICTURES.length} pictures without a caption wait for review. Open the desk and caption one: type =a1= =w=`,
  );
  console.log('\nThe demo is done and the server is still running. Ctrl-C stops it.');
}
