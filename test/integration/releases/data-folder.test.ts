import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { apiClient } from '../../support/api';
import { ImageBundle, testSettings } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { RELEASES } from '../../support/releases';
import { scratchFolders } from '../../support/scratch';
import { statusesOf } from '../../support/scripted-agencies';
import { startScriptedFtp, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { tagsOf } = pictureStudio();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

// The tests follow one another, as the owner of such a folder would go on with it.
describe.each(RELEASES)('the data folder that $label wrote', ({ pathOf, textOf }) => {
  const { ports, account, password, answers } = JSON.parse(textOf('record.json'));
  const jobs = answers['/api/jobs'];
  const waiting = jobs.filter(({ status }) => status === 'processing');
  const jobNamed = (name) => jobs.find(({ filename }) => filename === name);
  const urlOf = (name) =>
    `/api/destinations/${answers['/api/destinations'].find((each) => each.name === name).id}`;
  const server = new ImageBundle();
  const { midUpload, release } = uploadGate();
  let healthy, down;

  afterAll(() => Promise.all([server.stop(), healthy?.close(), down?.close()]));
  const newFolder = scratchFolders();
  beforeAll(async () => {
    // Test doubles, on the ports that the stored destinations name. The one that was down holds
    // its uploads, so that no job changes before it has been compared.
    healthy = await startScriptedFtp({ password: account.password }, ports.healthy);
    down = await startScriptedFtp({ password: account.password, midUpload }, ports.down);
    const folder = newFolder();
    mkdirSync(join(folder, 'data'));
    execFileSync('tar', ['-xzf', pathOf('data.tar.gz'), '-C', join(folder, 'data')]);
    server.settings = await testSettings(folder);
    // Or it would log in with the tests' usual password.
    server.admin = apiClient(server.url);
    await server.start(folder);
    server.admin = await server.anonymous.logIn('admin', password);
  });

  test('shows every user, bundle, destination, upload, job and history as it did', async () => {
    expect(new Set(jobs.map(({ status }) => status))).toEqual(
      new Set(['completed', 'partial', 'failed', 'held', 'processing', 'cancelled']),
    );
    const elsewhere = (key, value) => (key === 'workflow_url' ? undefined : value);
    for (const [path, answer] of Object.entries(answers))
      expect(await server.admin.get(path)).toMatchObject(
        JSON.parse(JSON.stringify(answer, elsewhere)),
      );
  });

  test('has every original', async () => {
    for (const job of jobs)
      expect(sha256(await server.admin.get(`/api/jobs/${job.id}/original`))).toBe(job.sha256);
  });

  test('sends what was waiting, once, in the workflows that were running', async () => {
    expect(waiting).toHaveLength(2);
    release();
    await server.admin.put(urlOf('paused'), { enabled: true });
    for (const job of waiting) {
      const { failure, description } = await server.closedWorkflow(job);
      expect(failure).toBeUndefined();
      expect(description.startTime - new Date(job.created_at)).toBeLessThan(10_000);
      expect((await server.admin.settledJob(job.id)).status).toBe('completed');
      expect(sha256(healthy.files.get(`/paused/${job.filename}`))).toBe(job.sha256);
      const tags = await tagsOf(down.files.get(`/down/${job.filename}`));
      expect([tags['IPTC:Credit'], tags['IPTC:Caption-Abstract']]).toEqual([
        'Łódź Pictures',
        job.metadata.caption,
      ]);
    }
    expect([healthy.count('STOR'), down.count('STOR')]).toEqual([2, 2]);
  });

  test('sends what had failed or was held, once the cause is mended', async () => {
    await server.admin.put(urlOf('refused'), { password: account.password });
    expect(await server.admin.post(`${urlOf('refused')}/retry`)).toEqual({ retried: 1 });
    await server.admin.put(urlOf('strict'), { requirements: [] });
    await server.admin.post(`/api/jobs/${jobNamed('held.jpg').id}/retry`);
    await waitFor(() => healthy.count('RNTO') === 4);
    expect(healthy.names().filter((name) => !name.startsWith('/paused/'))).toEqual([
      '/refused/partial.jpg',
      '/strict/held.jpg',
    ]);
  });

  test('knows a picture that it has sent, when the camera sends it again', async () => {
    const { id, bundle_id } = jobNamed('finished.jpg');
    const bytes = await server.admin.get(`/api/jobs/${id}/original`);
    await server.upload(`bundle_${bundle_id}/finished.jpg`, bytes, { user: 'admin_ftp', password });
    const again = (await server.admin.settledJobs(bundle_id, 3)).at(-1);
    expect([statusesOf(again), healthy.count('STOR')]).toEqual([['duplicate', 'duplicate'], 4]);
  });
});
