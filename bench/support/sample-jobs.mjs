import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ExifTool } from 'exiftool-vendored';
import { eventLogPath } from '../../dist/src/server/stores.js';
import { writePicture } from '../../dist/src/cli/demo/pictures.js';
import { openSqliteEventStore } from '../../dist/src/stores/sqlite/event-store.js';
import { startImageBundle } from './server.mjs';
import { until } from './stage.mjs';

const BUNDLES = 4;
/** Belongs to half of the bundles. */
export const MEMBER = { username: 'stringer', password: 'stringer-secret' };
/** The words of a sample that each copy replaces. */
export const STAND_INS = { file: 'SAMPLE_FRAME', person: 'Sample Athlete', city: 'Sampletown' };

const { file, person, city } = STAND_INS;
const CAPTION = `${city}, Netherlands: ${person} competes in the 1000 metres during the second day of the World Single Distances Speed Skating Championships at the ice stadium, on the way to a season's best and a place in Sunday's final. (Photo by Alex Example/Example Sports Pictures)`;
const KEYWORDS =
  'sport,speed skating,ice,winter,championship,action,athlete,competition,race,indoor,full length,horizontal';
const FIELDS = [
  ['Caption-Abstract', 'Description', CAPTION],
  ['Headline', 'Headline', 'World Single Distances Championships, day 2'],
  ['Keywords', 'Subject', KEYWORDS.split(',')],
  ['By-line', 'Creator', 'Alex Example'],
  ['Credit', 'Credit', 'Example Sports Pictures'],
  ['Source', 'Source', 'Example Sports Pictures'],
  ['CopyrightNotice', 'Rights', 'Copyright Example Sports Pictures. All rights reserved.'],
  ['SpecialInstructions', 'Instructions', 'Editorial use only. No use in betting or games.'],
  ['ObjectName', 'Title', 'Speed skating, 1000 metres'],
  ['City', 'City', city],
  ['Country-PrimaryLocationName', 'Country', 'Netherlands'],
];
const TAGS = Object.fromEntries([
  ...FIELDS.flatMap(([iim, xmp, value]) => [
    [`IPTC:${iim}`, value],
    [`XMP:${xmp}`, value],
  ]),
  ['XMP-iptcExt:PersonInImage', person],
]);

/** Gives a maker of small pictures with a sports desk's metadata, each with its own name and image. */
export function captionedPictures({ folder, defer }) {
  const exiftool = new ExifTool({ maxProcs: 1 });
  defer(() => exiftool.end());
  let seed = Date.now() % 1e9;
  return async () => {
    const name = `${file}_${++seed}.jpg`;
    await writePicture(exiftool, join(folder, name), { seed, grain: true, tags: TAGS });
    return { name, bytes: await readFile(join(folder, name)) };
  };
}

/**
 * Sets a server up in `dataDir` and sends real pictures through it. Gives the events of one
 * delivered job for each bundle, and of a job that one destination refused.
 */
export async function recordSampleJobs(stage, dataDir, agencies, nextPicture) {
  const server = await startImageBundle(stage, { DATA_DIR: dataDir });
  const member = await server.api.post('/api/users', { ...MEMBER, ftp_username: 'stringer_ftp' });
  const bundles = [];
  for (let number = 1; number <= BUNDLES; number++) {
    const destinations = agencies.map(({ destination }, index) => ({
      ...destination,
      transforms: index < 2 && [{ field: 'credit', operation: 'set', value: destination.name }],
    }));
    const bundle = await server.addBundle(`Event ${number}`, destinations);
    if (number % 2 === 0)
      await server.api.put(`/api/bundles/${bundle.id}`, { member_ids: [member.id] });
    bundles.push(bundle);
  }

  const camera = await server.camera();
  const log = openSqliteEventStore(eventLogPath(dataDir));
  stage.defer(() => log.close());
  async function record({ folder }) {
    const { name, bytes } = await nextPicture();
    const head = await log.head();
    await camera.upload(`${folder}/${name}`, bytes);
    return until('a sample job', async () => {
      const events = (await log.readAll(head, 1000)).slice(1);
      return events.some(({ type }) => type === 'WorkflowEnded') && events;
    });
  }

  const delivered = [];
  for (const bundle of bundles) delivered.push(await record(bundle));
  const refusing = `/api/destinations/${bundles[1].destinationIds[0]}`;
  await server.api.put(refusing, { password: 'wrong' });
  const failed = await record(bundles[1]);
  await server.api.put(refusing, { password: agencies[0].destination.password });
  return { delivered, failed };
}
