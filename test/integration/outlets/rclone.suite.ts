import { photographers } from '../../support/photographers';
import { cloud, outlet, server } from './server';

const { photographer, tagsOf } = photographers(server);

cloud.test('a picture waits out an outage, and its correction takes its place', async () => {
  const boss = await photographer({ is_admin: true });
  const bundle = await boss.bundle([outlet('rclone', { remote: 'dav', remote_path: 'club/2026' })]);
  await cloud.stopWebDav();
  const job = await boss.upload(bundle, '--dry-run.jpg', { caption: 'Femke Kop' });
  await boss.api.jobWhen(bundle.id, 'retrying');
  await cloud.startWebDav();
  expect((await boss.api.settledJob(job.id)).distributions).toMatchObject([
    { status: 'delivered', remote_path: 'club/2026/--dry-run.jpg' },
  ]);
  await boss.api.post(`/api/jobs/${job.id}/edit`, { fields: { caption: 'Femke Kok' } });
  await boss.api.settledJobs(bundle.id, 2);
  const files = await cloud.filesIn('dav:club');
  expect([...files.keys()]).toEqual(['2026/--dry-run.jpg']);
  expect((await tagsOf([...files.values()][0]))['XMP-dc:Description']).toBe('Femke Kok');
});

cloud.test(
  'only an admin chooses the remote and its folder, and only by a name in the file',
  async () => {
    const ann = await photographer();
    const { id } = await ann.bundle([]);
    const wanted = { bundle_id: id, name: 'Cloud', destination_type: 'rclone', remote: 'dav' };
    expect(await ann.statusOf('POST', '/api/destinations', wanted)).toBe(403);
    expect(await ann.statusOf('GET', '/api/rclone/remotes')).toBe(403);
    expect(await server.admin.get('/api/rclone/remotes')).toContainEqual({
      name: 'dav',
      type: 'webdav',
    });
    for (const wrong of [
      { remote: 'other' },
      { remote: 's3' },
      { remote: ':local' },
      { remote: 'dav,url=x' },
      { remote_path: '../x' },
    ])
      expect(
        (await server.admin.request('POST', '/api/destinations', { ...wanted, ...wrong })).status,
      ).toBe(422);

    const url = `/api/destinations/${(await server.admin.post('/api/destinations', wanted)).id}`;
    for (const change of [{ remote: 's3' }, { remote_path: 'theirs' }])
      expect(await ann.statusOf('PUT', url, change)).toBe(403);
    const renamed = await ann.api.put(url, { ...(await ann.api.get(url)), name: 'Archive' });
    expect(renamed).toMatchObject({ name: 'Archive', remote: 'dav' });
  },
);
