import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Client } from 'basic-ftp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { agencyPool } from '../../support/agencies';
import { ADMIN_FTP, sharedServer } from '../../support/imagebundle';
import { RawFtpClient } from '../../support/raw-ftp-client';
import { waitFor } from '../../support/wait';

const server = sharedServer({ RETENTION_DAYS: '0.00002' });
const { bundleWith } = agencyPool();

test("retention frees a completed job's disk, and keeps what has not been delivered", async () => {
  const { admin, settings } = server;
  const bundles = [
    await bundleWith(admin, 1),
    await bundleWith(admin, 1, { password: 'wrong' }),
    await bundleWith(admin, 0),
  ];
  const picture = await drawPicture();
  const ftps = new Client();
  const secureOptions = { rejectUnauthorized: false };
  await ftps.access({
    host: '127.0.0.1',
    port: settings.FTP_PORT,
    ...ADMIN_FTP,
    secure: true,
    secureOptions,
  });
  const jobs = [];
  // The completed one last, so that the others are past the limit when it goes.
  for (const { id, folder } of bundles.toReversed()) {
    await ftps.uploadFrom(Readable.from([picture]), `${folder}/a.jpg`);
    jobs.unshift(...(await admin.settledJobs(id, 1)));
  }
  ftps.close();
  expect(jobs.map(({ status }) => status)).toEqual(['completed', 'failed', 'unrouted']);

  const [completed, ...kept] = jobs;
  const originals = () =>
    readdirSync(join(settings.DATA_DIR, 'originals'), { recursive: true }).filter((name) =>
      name.endsWith('.jpg'),
    );
  await waitFor(() => originals().length === 2);
  await waitFor(() => !existsSync(join(settings.DATA_DIR, 'homes/1', bundles[0].folder, 'a.jpg')));
  expect((await admin.request('GET', `/api/jobs/${completed.id}/original`)).status).toBe(410);
  expect(await admin.get(`/api/jobs/${completed.id}`)).toMatchObject({ status: 'completed' });
  expect((await admin.get(`/api/jobs/${completed.id}/events`)).length).toBeGreaterThan(3);
  for (const { id } of kept) expect(await admin.get(`/api/jobs/${id}/original`)).toEqual(picture);
});

test('the settings for unsent jobs, other files and idle cameras take effect', async () => {
  const { admin, settings } = server;
  const bundle = await bundleWith(admin, 0);
  const [member, stranger] = [await server.addUser('member'), await server.addUser('stranger')];
  await admin.put(`/api/bundles/${bundle.id}`, { member_ids: [member.id] });
  const raw = Buffer.alloc(200_000, 'II*');
  await server.upload(`${bundle.folder}/Zürich.NEF`, raw, member.ftp);
  await server.upload(`${bundle.folder}/a.jpg`, await drawPicture());
  const [job] = await admin.settledJobs(bundle.id, 1);
  const [{ id }] = await member.api.get('/api/uploads');
  const file = `/api/uploads/${id}/file`;
  const { body, headers } = await member.api.request('GET', file);
  expect([body.equals(raw), headers.get('content-type')]).toEqual([
    true,
    'application/octet-stream',
  ]);
  expect(headers.get('content-disposition')).toMatch(/^attachment.*rich\.NEF/);
  expect((await stranger.api.request('GET', file)).status).toBe(404);

  await server.stop();
  await server.start(undefined, {
    RETENTION_DAYS: '',
    UNSENT_RETENTION_DAYS: '0.00001',
    OTHER_FILES_DAYS: '0.00001',
    FTP_IDLE_MINUTES: '0.02',
  });
  const camera = await RawFtpClient.connect(settings.FTP_PORT);
  await camera.send(`USER ${ADMIN_FTP.user}`);
  await camera.send(`PASS ${ADMIN_FTP.password}`);
  expect(await camera.reply()).toBe('421 Idle for too long');
  for (const path of [file, `/api/jobs/${job.id}/original`])
    await waitFor(async () => (await admin.request('GET', path)).status === 410, path);
  expect((await admin.request('POST', `/api/jobs/${job.id}/retry`)).status).toBe(410);
  await waitFor(() => !existsSync(join(settings.DATA_DIR, 'homes/1', bundle.folder, 'a.jpg')));
});

test('on a disk that is nearly full, kept files go', async () => {
  await server.stop();
  await server.start(undefined, { OTHER_FILES_DAYS: 7 });
  await server.upload('a.NEF', Buffer.alloc(200_000, 'II*'));
  await server.stop();
  await server.start(undefined, { MIN_FREE_BYTES: Number.MAX_SAFE_INTEGER });
  await expect(server.upload('b.NEF', Buffer.from('more'))).rejects.toThrow('452');
  const [{ reason }] = await server.admin.get('/api/uploads?status=ignored');
  expect(reason).toContain('Removed early');
});
