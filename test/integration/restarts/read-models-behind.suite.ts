import { join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { scriptedAgencies } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { withDatabase } from '../stores/sqlite-backend';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
let frames = 0;

/** Gives the picture's path at an agency. */
async function upload({ folder }, account?) {
  const name = `${++frames}.jpg`;
  await server.upload(`${folder}/${name}`, await drawPicture({ seed: frames }), account);
  return `/${name}`;
}
const arrives = (agency, path) => waitFor(() => agency.files.has(path), path);
const inReadModels = (sql) =>
  withDatabase(join(server.settings.DATA_DIR, 'read-models.db'), (database) => database.exec(sql));
/** The projector can then write nothing, so the read models stay as far behind as the test needs. */
const freeze = () =>
  inReadModels(
    ['INSERT', 'UPDATE']
      .map(
        (verb) =>
          `CREATE TRIGGER no_${verb} BEFORE ${verb} ON documents BEGIN SELECT RAISE(ABORT, 'frozen'); END`,
      )
      .join(';'),
  );
const thaw = () => inReadModels('DROP TRIGGER no_INSERT; DROP TRIGGER no_UPDATE');
const queryStatus = async () => (await server.admin.request('GET', '/api/jobs')).status;

async function expectEachOnce(bundle, agency, paths) {
  const jobs = await server.admin.settledJobs(bundle.id, paths.length);
  expect(jobs.map(({ status }) => status)).toEqual(paths.map(() => 'completed'));
  expect([agency.names(), agency.count('STOR')]).toEqual([paths.toSorted(), paths.length]);
}

test('pictures are uploaded and delivered throughout `imagebundle rebuild`', async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency]);
  const paths = [];
  let rebuilt;
  void server.command('rebuild').then((result) => (rebuilt = result));
  while (!rebuilt) {
    paths.push(await upload(bundle));
    await arrives(agency, paths.at(-1));
  }
  expect(rebuilt.exitCode).toBe(0);
  await expectEachOnce(bundle, agency, paths);
});

test('and however long a rebuild takes, in which a wrong password can also be mended', async () => {
  const [agency, paused] = [await open({ password: 'changed' }), await open()];
  const bundle = await bundleFor(server.admin, [agency, paused]);
  await server.admin.put(bundle.urls[1], { enabled: false });
  const paths = [await upload(bundle)];
  await server.admin.jobWhen(bundle.id, 'failed');

  freeze();
  inReadModels('DELETE FROM tags; DELETE FROM tag_counts; DELETE FROM documents');
  expect(await queryStatus()).toBe(503);
  expect(await server.anonymous.get('/healthz')).toMatchObject({
    status: 'ok',
    checks: { read_models: 'failed' },
  });
  await server.admin.put(bundle.urls[0], { password: 'changed' });
  expect(await server.admin.post(`${bundle.urls[0]}/retry`)).toEqual({ retried: 1 });
  paths.push(await upload(bundle));
  await server.admin.put(bundle.urls[1], { enabled: true });
  for (const path of paths) await Promise.all([arrives(agency, path), arrives(paused, path)]);
  expect(await queryStatus()).toBe(503);

  thaw();
  await expectEachOnce(bundle, agency, paths);
  await expectEachOnce(bundle, paused, paths);
});

test('and after a restart with stale read models, which know neither the user nor the bundle', async () => {
  freeze();
  const agency = await open({ greeting: '421 Down for maintenance' });
  const member = await server.addUser('late');
  const bundle = await bundleFor(server.admin, [agency], { member_ids: [member.id] });
  const paths = [await upload(bundle, member.ftp)];
  await waitFor(() => agency.connections.made > 0);
  await server.stop();

  agency.quirks.greeting = undefined;
  await server.start();
  await arrives(agency, paths[0]);
  paths.push(await upload(bundle, member.ftp));
  await arrives(agency, paths[1]);
  expect(await queryStatus()).toBe(503);

  thaw();
  await expectEachOnce(bundle, agency, paths);
});
