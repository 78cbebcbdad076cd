import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { agencyPool } from '../../support/agencies';
import { pictureStudio } from '../../support/pictures';
import { server } from './server';

const { bundleWith } = agencyPool();
const { picture, tagsOf } = pictureStudio();
const statuses = (job) => job.distributions.map(({ status }) => status);

test('a refused upload is told why, makes no job and does not affect the next', async () => {
  const bundle = await bundleWith(server.admin, 1);
  const stranger = await server.addUser('outsider');
  const bytes = await picture();
  const refusal = (path, content, account?) =>
    server.upload(path, content, account).catch((error) => error.message);

  expect(await refusal(`${bundle.folder}/cut.jpg`, bytes.subarray(0, bytes.length - 500))).toMatch(
    /^4\d\d .*(cut|incomplete)/i,
  );
  expect(await refusal(`${bundle.folder}/text.jpg`, Buffer.from('not a picture'))).toMatch(
    /^5\d\d .*JPEG/,
  );
  expect(await refusal('bundle_999/a.jpg', bytes)).toMatch(
    new RegExp(`^5\\d\\d .*${bundle.folder}`),
  );
  expect(await refusal(`${bundle.folder}/a.jpg`, bytes, stranger.ftp)).toMatch(/^5\d\d .*bundle/);

  await server.upload(`${bundle.folder}/good.jpg`, bytes);
  expect((await server.admin.settledJobs(bundle.id, 1)).map(({ filename }) => filename)).toEqual([
    'good.jpg',
  ]);
  expect(bundle.agencies[0].files()).toEqual(['good.jpg']);
});

test('a destination that is down delays no other, and gets its rewritten copy on return', async () => {
  const bundle = await bundleWith(server.admin, 2);
  const [down, healthy] = bundle.agencies;
  await bundle.setRules([bundle.toAll], {
    [down.id]: [{ field: 'headline', operation: 'set', value: 'Final' }],
  });
  await down.stop();
  await server.upload(`${bundle.folder}/a.jpg`, await picture());

  await server.admin.jobWhen(bundle.id, 'delivered');
  const waiting = await server.admin.jobWhen(bundle.id, 'retrying');
  expect(waiting.status).toBe('processing');
  expect(waiting.distributions[0]).toMatchObject({
    error: expect.stringMatching(/connect/i),
    next_attempt_at: expect.any(String),
  });
  await down.start();

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(job.status).toBe('completed');
  expect(job.distributions[1].attempts).toBe(1);
  expect([down.files(), healthy.files()]).toEqual([['a.jpg'], ['a.jpg']]);
  expect((await tagsOf(down.read('a.jpg')))['IPTC:Headline']).toBe('Final');
});

test('a wrong password fails at once, and the workflow fails naming the destination', async () => {
  const bundle = await bundleWith(server.admin, 2);
  await server.admin.put(`/api/destinations/${bundle.agencies[1].id}`, {
    password: 'mistyped-secret',
  });
  await server.upload(`${bundle.folder}/a.jpg`, await picture());

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect([job.status, ...statuses(job)]).toEqual(['partial', 'delivered', 'failed']);
  expect(job.distributions[1]).toMatchObject({
    attempts: 1,
    error: expect.stringContaining('530'),
  });
  const { description, failure } = await server.closedWorkflow(job);
  expect(description.status.name).toBe('FAILED');
  expect(failure.message).toContain('Agency 2');
});

test('a passing fault fails for good after retry_hours', async () => {
  const bundle = await bundleWith(server.admin, 1, { retry_hours: 0 });
  await bundle.agencies[0].stop();
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect([job.status, ...statuses(job)]).toEqual(['failed', 'failed']);
});

test('a runaway pattern fails only its own job', async () => {
  const bundle = await bundleWith(server.admin, 1);
  const filter = {
    field: 'caption',
    operator: 'regex',
    value: '^(a+)+$',
    destination_ids: [bundle.agencies[0].id],
  };
  await bundle.setRules([{ type: 'filtered_distribute', filters: [filter] }]);
  await server.upload(
    `${bundle.folder}/bad.jpg`,
    await picture({ tags: { 'IPTC:Caption-Abstract': `${'a'.repeat(60)}!` } }),
  );
  await server.upload(
    `${bundle.folder}/good.jpg`,
    await picture({ tags: { 'IPTC:Caption-Abstract': 'aaa' } }),
  );

  const [bad, good] = await server.admin.settledJobs(bundle.id, 2);
  expect(bad).toMatchObject({ status: 'failed', error: expect.stringContaining('^(a+)+$') });
  expect(good.status).toBe('completed');
});

test('a rewrite that fails sends nothing to that destination, and the others go on', async () => {
  const bundle = await bundleWith(server.admin, 2);
  const [rewritten, plain] = bundle.agencies;
  const runaway = {
    field: 'caption',
    operation: 'regex_replace',
    pattern: '^(a+)+$',
    replacement: '',
  };
  await bundle.setRules([bundle.toAll], { [rewritten.id]: [runaway] });
  await server.upload(
    `${bundle.folder}/a.jpg`,
    await picture({ tags: { 'IPTC:Caption-Abstract': `${'a'.repeat(60)}!` } }),
  );

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect([job.status, ...statuses(job)]).toEqual(['partial', 'failed', 'delivered']);
  expect(job.distributions[0].error).toContain('could not be rewritten');
  expect([rewritten.files(), plain.files()]).toEqual([[], ['a.jpg']]);
});

test.each(['destination', 'bundle'])(
  'deleting a %s cancels what waits, and the job stays',
  async (kind) => {
    const bundle = await bundleWith(server.admin, 1);
    await bundle.agencies[0].stop();
    await server.upload(`${bundle.folder}/a.jpg`, await picture());
    await server.admin.jobWhen(bundle.id, 'retrying');

    await server.admin.delete(
      kind === 'bundle'
        ? `/api/bundles/${bundle.id}`
        : `/api/destinations/${bundle.agencies[0].id}`,
    );
    const [job] = await server.admin.settledJobs(bundle.id, 1);
    expect([job.status, ...statuses(job)]).toEqual(['cancelled', 'cancelled']);
    expect((await server.closedWorkflow(job)).description.status.name).toBe('COMPLETED');
  },
);

test('no password is in the log or in any file of the data folder', () => {
  const files = readdirSync(server.settings.DATA_DIR, {
    recursive: true,
    withFileTypes: true,
  }).filter((entry) => entry.isFile());
  const contents = [
    Buffer.from(server.run.stdout + server.run.stderr),
    ...files.map((file) => readFileSync(join(file.parentPath, file.name))),
  ];
  expect(files.length).toBeGreaterThan(5);
  for (const secret of [
    'agency-secret',
    'mistyped-secret',
    'admin-secret',
    'admin-ftp-secret',
    'outsider-secret',
  ]) {
    expect(contents.filter((content) => content.includes(secret)).length).toBe(0);
  }
});
