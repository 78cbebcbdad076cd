import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { waitFor } from '../../support/wait';
import { DOWN, photographers } from '../../support/photographers';
import { server } from './server';

const { photographer, open, picture } = photographers(server);
const remove = (name) =>
  rmSync(join(server.settings.DATA_DIR, name), { recursive: true, force: true });

test('an outage with 200 pictures is one alert and one recovery, through kill -9 and a rebuild', async () => {
  const [ann, agency] = [await photographer(), await open(DOWN)];
  const [hook, bundle] = [await ann.channel(), await ann.bundle([agency])];
  const bytes = await picture();
  // Under another name it is another picture.
  for (let number = 0; number < 200; number++)
    await ann.api.request(
      'POST',
      `/api/bundles/${bundle.id}/uploads?filename=${number}.jpg`,
      bytes,
      { 'content-type': 'image/jpeg' },
    );
  expect((await hook.first('destination_down')).body.data).toMatchObject({
    title: 'Agency 1 is down',
    destination_id: bundle.ids[0],
  });
  await waitFor(async () => (await ann.api.get(hook.api)).last_sent_at);

  await server.stop('SIGKILL');
  const tries = agency.connections.made;
  await server.start();
  await waitFor(() => agency.connections.made > tries);
  agency.quirks.greeting = undefined;
  await ann.api.post(`${bundle.urls[0]}/retry`);
  await waitFor(
    async () => (await ann.api.get('/api/deliveries/totals')).count === 200,
    '200 deliveries',
    200_000,
  );
  await hook.first('recovered');

  await server.stop();
  expect((await server.command('rebuild')).exitCode).toBe(0);
  remove('bookmarks');
  await server.start();
  await expect(server.upload('nowhere/a.jpg', bytes, ann.ftp)).rejects.toThrow();
  await hook.first('upload_refused');
  expect(hook.types()).toEqual(['destination_down', 'recovered', 'upload_refused']);
}, 400_000);

test("an unsent alert outlasts Temporal's file, and a full disk is told to admins under its own cause", async () => {
  const [ann, boss] = [await photographer(), await photographer({ is_admin: true })];
  const [hook, bundle] = [await ann.channel(), await ann.bundle([])];
  hook.status = 500;
  await expect(
    server.upload('a.jpg', await picture(), { ...ann.ftp, password: 'wrong' }),
  ).rejects.toThrow();
  await waitFor(() => hook.refused.length > 0);
  const admins = await boss.channel({ causes: ['disk_low', 'upload_refused', 'recovered'] });

  await server.stop();
  remove('temporal');
  hook.status = 200;
  await server.start(undefined, {
    MIN_FREE_BYTES: Number.MAX_SAFE_INTEGER,
    PUBLIC_URL: 'https://desk.example.com/',
  });
  expect((await hook.first('upload_refused')).body.data).toMatchObject({
    error: expect.stringContaining('wrong FTP password'),
    link: 'https://desk.example.com/upload',
  });
  await admins.first('disk_low');
  await expect(ann.upload(bundle)).rejects.toThrow(/disk/);

  await server.stop();
  await server.start(undefined, { MIN_FREE_BYTES: 0, PUBLIC_URL: '' });
  await admins.first('recovered');
  expect(admins.types()).toEqual(['disk_low', 'recovered']);
}, 200_000);
