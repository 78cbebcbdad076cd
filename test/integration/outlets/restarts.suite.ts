import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { photographers } from '../../support/photographers';
import { waitFor } from '../../support/wait';
import { HOUR, inMs, outlet, server, withSettings } from './server';

const { photographer, open } = photographers(server);

test("embargoes and galleries outlast kill -9, the loss of Temporal's file and a rebuild", async () => {
  const [ann, paper] = [await photographer(), await open()];
  const bundle = await ann.bundle([
    outlet('gallery'),
    withSettings(paper, { not_before: inMs(HOUR) }),
  ]);
  const { gallery_url: link } = await ann.api.get(bundle.urls[0]);
  const pictures = async () => (await fetch(`${link}/pictures`)).json();
  for (const name of ['a.jpg', 'b.jpg', 'c.jpg']) await ann.upload(bundle, name);
  await waitFor(async () => (await pictures()).length === 3);
  const before = await pictures();

  await server.stop('SIGKILL');
  await server.start();
  await server.stop();
  const { DATA_DIR } = server.settings;
  const temporalFiles = readdirSync(DATA_DIR).filter((name) => name.startsWith('temporal'));
  expect(temporalFiles).not.toEqual([]);
  for (const name of temporalFiles) rmSync(join(DATA_DIR, name), { recursive: true });
  expect((await server.command('rebuild')).exitCode).toBe(0);
  await server.start(undefined, { SMTP_URL: null, MAIL_FROM: null, RCLONE_CONFIG: null });

  expect([await pictures(), paper.connections.made]).toEqual([before, 0]);
  const soon = inMs(1500);
  await ann.api.put(bundle.urls[1], { not_before: soon });
  const jobs = await ann.api.settledJobs(bundle.id, 3);
  expect(jobs.map(({ distributions }) => distributions[1].delivered_at >= soon)).toEqual([
    true,
    true,
    true,
  ]);
  expect(paper.arrivals).toHaveLength(3);
});

test.each([
  [{ destination_type: 'mail', to: 'desk@example.com' }, 'IMAGEBUNDLE_SMTP_URL'],
  [{ destination_type: 'rclone', remote: 'dav' }, 'IMAGEBUNDLE_RCLONE_CONFIG'],
])('where it is not set up, %j is refused with what to do', async (settings, advice) => {
  const { id } = await server.admin.post('/api/bundles', { name: 'Test' });
  const { status, body } = await server.admin.request('POST', '/api/destinations', {
    bundle_id: id,
    name: 'Club',
    ...settings,
  });
  expect([status, JSON.stringify(body)]).toEqual([422, expect.stringContaining(advice)]);
});
