import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { agencyPool } from '../../support/agencies';
import { ADMIN } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { bundleWith } = agencyPool();
const { picture, tagsOf } = pictureStudio();

const CAPTION = 'Müller wins in Łódź (Photo by Pitchside Pictures)';
const showing = (...persons) =>
  picture({
    tags: {
      'XMP-iptcExt:PersonInImage': persons,
      'XMP-dc:Description': CAPTION,
      'IPTC:Caption-Abstract': CAPTION,
      'EXIF:ImageDescription': CAPTION,
      'IPTC:Keywords': ['skating', '1e3'],
    },
  });
const athlete = (value, ...destination_ids) => ({
  field: 'persons_shown',
  operator: 'contains',
  value,
  destination_ids,
});
const captionsIn = async (bytes) => {
  const tags = await tagsOf(bytes);
  return [tags['IPTC:Caption-Abstract'], tags['XMP-dc:Description']];
};

test('every picture goes to five general servers, byte for byte', async () => {
  const bundle = await bundleWith(server.admin, 5);
  const bytes = await showing('Athlete One');
  expect((await server.upload(`${bundle.folder}/DSC_0001.JPG`, bytes)).code).toBe(226);

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(job).toMatchObject({
    status: 'completed',
    filename: 'DSC_0001.JPG',
    bundle_id: bundle.id,
    user_id: 1,
    size: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('hex'),
    error: null,
    completed_at: expect.any(String),
    metadata: {
      persons_shown: ['Athlete One'],
      caption: CAPTION,
      keywords: ['skating', '1e3'],
      uploader: 'admin',
    },
  });
  expect(job.distributions).toEqual(
    bundle.agencies.map(({ id }, index) => ({
      destination_id: id,
      destination_name: `Agency ${index + 1}`,
      status: 'delivered',
      attempts: 1,
      remote_path: '/uploads/DSC_0001.JPG',
      error: null,
      cause: null,
      missing_fields: [],
      other_requirements: [],
      next_attempt_at: null,
      delivered_at: expect.any(String),
    })),
  );
  for (const agency of bundle.agencies) {
    expect(agency.files()).toEqual(['DSC_0001.JPG']);
    expect(agency.read('DSC_0001.JPG').equals(bytes)).toBe(true);
  }
});

test("an athlete's pictures go to the five and to her agency", async () => {
  const bundle = await bundleWith(server.admin, 7);
  const ids = bundle.agencies.map(({ id }) => id);
  await bundle.setRules([
    { type: 'distribute_all', destination_ids: ids.slice(0, 5) },
    {
      type: 'filtered_distribute',
      filters: [athlete('Athlete One', ids[5], ids[0]), athlete('Athlete Two', ids[6])],
    },
  ]);
  await server.upload(`${bundle.folder}/one.jpg`, await showing('Coach', 'Athlete One'));
  await server.upload(`${bundle.folder}/plain.jpg`, await picture());

  const jobs = await server.admin.settledJobs(bundle.id, 2);
  expect(jobs.map(({ distributions }) => distributions.length)).toEqual([6, 5]);
  expect(bundle.agencies.map((agency) => agency.files())).toEqual([
    ...Array(5).fill(['one.jpg', 'plain.jpg']),
    ['one.jpg'],
    [],
  ]);
});

test('two athletes each go to their own server only', async () => {
  const bundle = await bundleWith(server.admin, 2);
  const [y, z] = bundle.agencies;
  await bundle.setRules([
    { type: 'filtered_distribute', filters: [athlete('Athlete A', y.id)] },
    { type: 'filtered_distribute', filters: [athlete('Athlete B', z.id)] },
  ]);
  for (const name of ['A', 'B', 'C'])
    await server.upload(`${bundle.folder}/${name}.jpg`, await showing(`Athlete ${name}`));

  const jobs = await server.admin.settledJobs(bundle.id, 3);
  expect(jobs.map(({ status }) => status)).toEqual(['completed', 'completed', 'unrouted']);
  expect([y.files(), z.files()]).toEqual([['A.jpg'], ['B.jpg']]);
});

test('the credit line is removed for one agency, and the original never changes', async () => {
  const bundle = await bundleWith(server.admin, 2);
  const [stock, wire] = bundle.agencies;
  const stripCredit = {
    field: 'caption',
    operation: 'regex_replace',
    pattern: '\\s*\\(Photo by [^)]+\\)',
    replacement: '',
  };
  await bundle.setRules([bundle.toAll], { [stock.id]: [stripCredit] });
  const bytes = await showing('Athlete One');
  await server.upload(`${bundle.folder}/a.jpg`, bytes);

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect(await captionsIn(stock.read('a.jpg'))).toEqual([
    'Müller wins in Łódź',
    'Müller wins in Łódź',
  ]);
  expect(stock.read('a.jpg').includes('Pitchside')).toBe(false);
  expect(wire.read('a.jpg').equals(bytes)).toBe(true);

  await server.closedWorkflow(job);
  const { DATA_DIR } = server.settings;
  expect(
    readFileSync(join(DATA_DIR, 'originals', job.id.slice(-2), `${job.id}.jpg`)).equals(bytes),
  ).toBe(true);
  expect(existsSync(join(DATA_DIR, 'copies', job.id))).toBe(false);
});

test('each agency gets its own caption', async () => {
  const bundle = await bundleWith(server.admin, 4);
  const [first, second, twin, untouched] = bundle.agencies;
  const suffix = [{ field: 'caption', operation: 'suffix', value: ' / Wire' }];
  await bundle.setRules([bundle.toAll], {
    [first.id]: [
      { field: 'caption', operation: 'set', value: 'Final' },
      { field: 'caption', operation: 'prefix', value: 'SPORT: ' },
    ],
    [second.id]: suffix,
    [twin.id]: suffix,
    [untouched.id]: [
      { field: 'caption', operation: 'replace', find: 'not there', replacement: '' },
    ],
  });
  const bytes = await showing('Athlete One');
  await server.upload(`${bundle.folder}/a.jpg`, bytes);

  await server.admin.settledJobs(bundle.id, 1);
  expect(await captionsIn(first.read('a.jpg'))).toEqual(['SPORT: Final', 'SPORT: Final']);
  expect(await captionsIn(second.read('a.jpg'))).toEqual([
    `${CAPTION} / Wire`,
    `${CAPTION} / Wire`,
  ]);
  expect(twin.read('a.jpg').equals(second.read('a.jpg'))).toBe(true);
  expect(untouched.read('a.jpg').equals(bytes)).toBe(true);
});

test('a job has a workflow that shows each step, and holds no secret', async () => {
  const bundle = await bundleWith(server.admin, 2);
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const [job] = await server.admin.settledJobs(bundle.id, 1);

  const { description, history } = await server.closedWorkflow(job);
  expect(description.status.name).toBe('COMPLETED');
  const markers = history.events.flatMap(
    (event) => event.markerRecordedEventAttributes?.details.data.payloads ?? [],
  );
  expect(markers.map(({ data }) => JSON.parse(Buffer.from(data).toString()).activity_type)).toEqual(
    ['extract', 'evaluate', 'transform', 'finish'],
  );
  const deliveries = history.events.flatMap(
    (event) => event.activityTaskScheduledEventAttributes ?? [],
  );
  expect(
    deliveries.map(({ taskQueue, input }) => [
      taskQueue.name,
      ...input.payloads.map(({ data }) => JSON.parse(Buffer.from(data).toString())),
    ]),
  ).toEqual(bundle.agencies.map(({ id }) => [`destination-${id}`, job.id, id]));
  expect(job.workflow_url).toBe(
    `http://127.0.0.1:${server.settings.TEMPORAL_UI_PORT}/namespaces/default/workflows/job-${job.id}`,
  );
  expect((await fetch(job.workflow_url)).status).toBe(200);
});

test('health, metrics and the log tell of a delivery', async () => {
  const bundle = await bundleWith(server.admin, 1);
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const [job] = await server.admin.settledJobs(bundle.id, 1);
  await server.closedWorkflow(job);
  await waitFor(async () => (await server.anonymous.get('/healthz')).status === 'ok');

  const basic = { authorization: `Basic ${btoa(`${ADMIN.username}:${ADMIN.password}`)}` };
  const metrics = (
    await server.anonymous.request('GET', '/metrics', undefined, basic)
  ).body.toString();
  expect(metrics).toContain(
    `imagebundle_deliveries_total{destination_id="${bundle.agencies[0].id}",outcome="delivered"} 1`,
  );
  expect(metrics).toMatch(/^imagebundle_jobs\{status="completed"\} [1-9]/m);
  expect((await server.anonymous.request('GET', '/metrics')).status).toBe(401);
  expect((await (await server.addUser('watcher')).api.request('GET', '/metrics')).status).toBe(403);

  const entries = server.run.stderr
    .split('\n')
    .filter((line) => line.includes(job.id))
    .map((line) => JSON.parse(line));
  expect(entries.map(({ jobId, msg }) => [jobId, msg])).toEqual(
    expect.arrayContaining([
      [job.id, 'Upload accepted'],
      [job.id, 'Picture delivered'],
    ]),
  );
});
