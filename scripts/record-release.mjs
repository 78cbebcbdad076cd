// Records what users of the built release have: a data folder, what the API said of it, and the
// API's descriptions. They go into test/fixtures/releases/LABEL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ExifTool } from 'exiftool-vendored';
import { format } from 'prettier';
import { startImageBundle } from '../bench/support/server.mjs';
import { onStage, until } from '../bench/support/stage.mjs';
import { startAgency } from '../dist/src/cli/demo/agency-server.js';
import { writePicture } from '../dist/src/cli/demo/pictures.js';

const root = resolve(fileURLToPath(import.meta.url), '../..');
const [label = ''] = process.argv.slice(2);
const target = join(root, 'test/fixtures/releases', label);
if (!/^\w[\w.-]*$/.test(label) || existsSync(target)) {
  console.error('Usage: record-release.mjs LABEL, with a label that has no recording yet');
  process.exit(1);
}

/** Stored destinations keep their ports, so these lie below all that tests and the kernel hand out. */
const PORTS = { healthy: 9871, down: 9872 };
const ACCOUNT = { username: 'agency', password: 'agency-secret' };
const destination = (name, more) => ({
  name,
  host: '127.0.0.1',
  port: PORTS.healthy,
  remote_path: `/${name}`,
  ...ACCOUNT,
  ...more,
});
const credit = [{ field: 'credit', operation: 'set', value: 'Łódź Pictures' }];

await onStage(async (stage) => {
  const startAt = (port) => startAgency({ folder: join(stage.folder, 'in'), port, ...ACCOUNT });
  const healthy = await startAt(PORTS.healthy);
  stage.defer(() => healthy.close());
  const exiftool = new ExifTool({ maxProcs: 1 });
  stage.defer(() => exiftool.end());
  const server = await startImageBundle(stage);
  const { api } = server;
  const camera = await server.camera();

  /** Uploads a picture, and waits until its deliveries have these statuses. */
  async function send({ id, folder }, name, seed, statuses) {
    const path = join(stage.folder, 'picture.jpg');
    const tags = { 'IPTC:Caption-Abstract': `Müller wins heat ${seed}` };
    await writePicture(exiftool, path, { seed, tags, width: 160, height: 120 });
    await camera.upload(`${folder}/${name}`, await readFile(path));
    return until(`${name} to be ${statuses}`, async () => {
      const [job] = await api.get(`/api/jobs?bundle_id=${id}`);
      const actual = job.distributions.map(({ status }) => status).join();
      return new RegExp(`^${statuses}$`).test(actual) && job;
    });
  }

  const member = await api.post('/api/users', { username: 'member', password: 'member-secret' });
  const finished = await server.addBundle('Finished', [
    destination('plain'),
    destination('rewritten', { transforms: credit }),
  ]);
  await api.put(`/api/bundles/${finished.id}`, { member_ids: [member.id] });
  await send(finished, 'finished.jpg', 1, 'delivered,delivered');
  await send(finished, 'finished.jpg', 1, 'duplicate,duplicate');
  await camera.upload(`${finished.folder}/raw.CR3`, Buffer.from('not a JPEG'));

  const failed = await server.addBundle('Failed', [
    destination('reached'),
    destination('refused', { password: 'wrong' }),
  ]);
  await send(failed, 'partial.jpg', 2, 'delivered,failed');
  const lockedOut = await server.addBundle('Locked out', [
    destination('locked', { password: 'wrong' }),
  ]);
  await send(lockedOut, 'failed.jpg', 8, 'failed');

  const requirements = [{ field: 'city', operator: 'exists' }];
  const held = await server.addBundle('Held', [destination('strict', { requirements })]);
  await send(held, 'held.jpg', 3, 'held');

  const waiting = await server.addBundle('Waiting', [
    destination('prompt'),
    destination('down', { port: PORTS.down, transforms: credit }),
    destination('paused', { enabled: false }),
  ]);
  await send(waiting, 'waiting-1.jpg', 4, 'delivered,retrying,pending');
  // While a server is down, one picture at a time tries it.
  await send(waiting, 'waiting-2.jpg', 5, 'delivered,(pending|retrying),pending');
  const { id } = await send(waiting, 'cancelled.jpg', 6, 'delivered,(pending|retrying),pending');
  await api.post(`/api/jobs/${id}/cancel`);

  const deleted = await server.addBundle('Deleted', [destination('gone', { enabled: false })]);
  await send(deleted, 'deleted.jpg', 7, 'pending');
  await api.delete(`/api/bundles/${deleted.id}`);

  await until('a pause in the attempts, for the answers and the stop', async () =>
    (await api.get(`/api/jobs?status=processing`))
      .flatMap(({ distributions }) => distributions)
      .some(({ next_attempt_at }) => Date.parse(next_attempt_at) > Date.now() + 6000),
  );
  const answers = {};
  for (const list of ['users', 'bundles', 'destinations', 'uploads', 'jobs'])
    answers[`/api/${list}`] = await api.get(`/api/${list}`);
  for (const job of answers['/api/jobs'])
    answers[`/api/jobs/${job.id}/events`] = await api.get(`/api/jobs/${job.id}/events`);
  await server.stop();

  await mkdir(target, { recursive: true });
  const { DATA_DIR, ADMIN_PASSWORD: password } = server.settings;
  execFileSync('tar', ['-czf', join(target, 'data.tar.gz'), '-C', DATA_DIR, '.']);
  const record = JSON.stringify({ ports: PORTS, account: ACCOUNT, password, answers });
  await writeFile(
    join(target, 'record.json'),
    await format(record, { parser: 'json', printWidth: 100 }),
  );
  await copyFile(join(root, 'openapi.yaml'), join(target, 'openapi.yaml'));
  await copyFile(join(root, 'graphql/schema.graphql'), join(target, 'schema.graphql'));
});
