import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { FIELDS } from '../../../src/domain/fields/fields';
import { graphqlOf } from '../../support/graphql';
import { pictureStudio } from '../../support/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { server } from './server';

const { open, bundleFor } = scriptedAgencies();
const { picture } = pictureStudio();
const AS_CURL_DOES = { 'content-type': 'application/x-www-form-urlencoded' };
const tags = {
  'XMP-iptcExt:PersonInImage': 'Athlete One',
  'IPTC:Caption-Abstract': 'The final',
  'IPTC:City': 'Oslo',
};
const sendBytes = (bundle, route, bytes, api = server.admin) =>
  api.request('POST', `/api/bundles/${bundle.id}/${route}`, bytes, AS_CURL_DOES);

describe('a preview', () => {
  let agency, bundle, bytes, draft, url;

  beforeAll(async () => {
    agency = await open();
    bundle = await bundleFor(server.admin, [agency, agency, agency]);
    await bundle.sendTo([]);
    url = `/api/bundles/${bundle.id}/preview`;
    bytes = await picture({ tags, grain: true });
    const filter = (value, id) => ({
      field: 'persons_shown',
      operator: 'contains',
      value,
      destination_ids: [id],
    });
    draft = {
      version: 1,
      rules: [
        {
          type: 'filtered_distribute',
          filters: [filter('Athlete One', bundle.ids[0]), filter('ATHLETE', bundle.ids[1])],
        },
      ],
      destination_transforms: {
        [bundle.ids[0]]: [{ field: 'caption', operation: 'prefix', value: '{city}: ' }],
      },
    };
  });

  test.each([
    [
      'a job',
      async () => ({ job_id: (await sendBytes(bundle, 'uploads?filename=a.jpg', bytes)).body.id }),
    ],
    [
      'fields alone',
      () => ({
        metadata: {
          persons_shown: 'Athlete One',
          caption: 'The final',
          city: 'Oslo',
          filename: 'a.jpg',
        },
      }),
    ],
    [
      'the start of a picture',
      () => ({ picture: bytes.subarray(0, 20_000).toString('base64'), filename: 'a.jpg' }),
    ],
  ])(
    'of draft rules on %s says where, why, why not and what changes, and does nothing',
    async (_name, subject) => {
      const preview = await server.admin.post(url, { ...(await subject()), rules: draft });
      expect(preview.destinations).toMatchObject([
        {
          outcome: 'send',
          remote_name: 'a.jpg',
          matched_by: [
            { path: 'rules[0].filters[0]', description: 'persons_shown contains "Athlete One"' },
          ],
          changes: [{ field: 'caption', before: 'The final', after: 'Oslo: The final' }],
        },
        { outcome: 'not_matched', not_matched_by: [{ path: 'rules[0].filters[1]' }] },
        { outcome: 'not_matched', reason: 'No rule names this destination' },
      ]);
      expect(preview.warnings).toEqual([expect.stringContaining('failed only on case')]);
      expect((await server.admin.get(`/api/bundles/${bundle.id}`)).rules.rules[0].type).toBe(
        'distribute_all',
      );
      expect([
        agency.connections.made,
        readdirSync(join(server.settings.DATA_DIR, 'staging')),
      ]).toEqual([0, []]);
    },
  );

  test('takes a JPEG or JSON however curl labels it', async () => {
    expect((await sendBytes(bundle, 'preview', bytes)).body.metadata.city).toBe('Oslo');
    expect(
      (await sendBytes(bundle, 'preview', '{"metadata": {"rating": 5}}')).body.metadata.rating,
    ).toBe('5');
  });

  test.each([
    [undefined, 'one of job_id'],
    [{ metadata: { person_shown: 'x' } }, 'persons_shown'],
    [
      {
        metadata: {},
        rules: { version: 1, rules: [{ type: 'distribute_all', destination_ids: [999] }] },
      },
      'rules.rules[0].destination_ids[0]',
    ],
  ])('of %j is refused with its cause', async (body, words) => {
    expect(await server.admin.request('POST', url, body)).toMatchObject({
      status: 422,
      body: { detail: expect.stringContaining(words) },
    });
  });

  test("does not show another user's job or bundle", async () => {
    const { api } = await server.addUser('outsider');
    const [job] = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
    const own = await api.post('/api/bundles', { name: 'Own' });
    const answers = await Promise.all([
      api.request('POST', `/api/bundles/${own.id}/preview`, { job_id: job.id }),
      api.request('POST', url, { metadata: {} }),
      api.request('GET', `/api/jobs/${job.id}/metadata`),
      sendBytes(bundle, 'uploads?filename=a.jpg', bytes, api),
    ]);
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404]);
  });

  test('is in GraphQL too, with the fields and every tag', async () => {
    const [job] = await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`);
    const data = await graphqlOf(server.admin).data(
      `query ($rules: JSON) {
        fields { name iim maxBytes xmp }
        jobMetadata(id: "${job.id}") { tags { address value } findings { code } }
        previewBundle(id: ${bundle.id}, input: { jobId: "${job.id}", rules: $rules }) { destinations { outcome changes { after } } }
      }`,
      { rules: draft },
    );
    expect(data.fields).toHaveLength(FIELDS.length);
    expect(data.fields).toContainEqual({
      name: 'caption',
      iim: '2:120',
      maxBytes: 2000,
      xmp: 'dc:description',
    });
    expect(data.jobMetadata.tags).toContainEqual({ address: 'iim:2:90', value: 'Oslo' });
    expect(data.previewBundle.destinations[0]).toEqual({
      outcome: 'send',
      changes: [{ after: 'Oslo: The final' }],
    });
    expect((await server.admin.get(`/api/jobs/${job.id}/metadata`)).findings).toEqual(
      data.jobMetadata.findings.map(expect.objectContaining),
    );
  });
});

test('an HTTP upload makes a job like any other, and a bad one is told why and logged', async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency]);
  const bytes = await picture();
  const refusals = [
    ['uploads', bytes, 422, 'filename'],
    ['uploads?filename=../a.jpg', bytes, 422, 'file name alone'],
    ['uploads?filename=a.png', bytes, 422, '.jpg'],
    ['uploads?filename=cut.jpg', bytes.subarray(0, -100), 422, 'cut short'],
    ['uploads?filename=big.jpg', Buffer.concat([bytes, Buffer.alloc(3_000_000)]), 413, 'limit'],
  ];
  for (const [route, body, status, words] of refusals) {
    expect(await sendBytes(bundle, route, body)).toMatchObject({
      status,
      body: { detail: expect.stringContaining(words) },
    });
  }
  const { status, body } = await sendBytes(
    bundle,
    `uploads?filename=${encodeURIComponent('Łódź 1.JPG')}`,
    bytes,
  );
  expect([status, (await server.admin.settledJob(body.id)).status]).toEqual([201, 'completed']);
  expect([...agency.files]).toEqual([['/Łódź 1.JPG', bytes]]);
  expect(await server.admin.get(`/api/uploads?bundle_id=${bundle.id}`)).toMatchObject([
    { status: 'accepted' },
    { status: 'refused' },
    { status: 'refused', size: bytes.length - 100 },
  ]);
});

test('a rule that depends on damaged metadata holds its delivery, and no other', async () => {
  const agencies = [await open(), await open()];
  const bundle = await bundleFor(server.admin, agencies);
  const notHer = {
    field: 'persons_shown',
    operator: 'not_contains',
    value: 'Athlete One',
    destination_ids: [bundle.ids[1]],
  };
  const rules = [
    { type: 'distribute_all', destination_ids: [bundle.ids[0]] },
    { type: 'filtered_distribute', filters: [notHer] },
  ];
  await server.admin.put(`/api/bundles/${bundle.id}`, { version: 1, rules });
  const bytes = await picture({ tags });
  bytes.write('<<<<', bytes.indexOf('<rdf:Bag'));
  await server.upload(`${bundle.folder}/a.jpg`, bytes);

  const [job] = await server.admin.settledJobs(bundle.id, 1);
  expect([job.status, ...statusesOf(job)]).toEqual(['held', 'delivered', 'held']);
  expect([job.distributions[1].error, job.metadata.city, job.warnings.length > 0]).toEqual([
    expect.stringContaining('persons_shown cannot be read'),
    'Oslo',
    true,
  ]);
});

test('a requirement added while a picture waits holds it; a correction that is held still stops the older version', async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency], { destination: { enabled: false } });
  const upload = async (name, recipe) =>
    (await sendBytes(bundle, `uploads?filename=${name}`, await picture(recipe))).body.id;
  const early = await upload('early.jpg');
  await waitFor(
    async () => (await server.admin.get(`/api/jobs/${early}`)).distributions.length > 0,
  );

  await server.admin.put(bundle.urls[0], {
    requirements: [{ field: 'iim:2:90', operator: 'exists' }],
  });
  await upload('a.jpg', { seed: 1, tags });
  expect((await server.admin.settledJob(await upload('a.jpg', { seed: 1 }))).status).toBe('held');
  await server.admin.put(bundle.urls[0], { enabled: true });
  expect((await server.admin.settledJobs(bundle.id, 3)).flatMap(statusesOf)).toEqual([
    'held',
    'superseded',
    'held',
  ]);
  expect(agency.count('STOR')).toBe(0);
  expect(
    (await server.admin.request('PUT', bundle.urls[0], { filename_template: '{ctiy}' })).body
      .errors[0].path,
  ).toBe('filename_template');
});

test("a thumbnail is served to those who may see the job, and a destination's health tells its last hour", async () => {
  const agency = await open();
  const bundle = await bundleFor(server.admin, [agency]);
  const upload = async (name) =>
    server.admin.settledJob(
      (
        await sendBytes(
          bundle,
          `uploads?filename=${name}`,
          await picture({ width: 1600, height: 1200 }),
        )
      ).body.id,
    );
  const job = await upload('a.jpg');
  await server.admin.put(bundle.urls[0], { password: 'stale' });
  await upload('b.jpg');

  const { body, headers } = await server.admin.request('GET', `/api/jobs/${job.id}/thumbnail`);
  expect([headers.get('content-type'), (await sharp(body).metadata()).width]).toEqual([
    'image/jpeg',
    800,
  ]);
  const { api } = await server.addUser('passer-by');
  for (const path of [`/api/jobs/${job.id}/thumbnail`, `${bundle.urls[0]}/health`])
    expect((await api.request('GET', path)).status).toBe(404);

  const { minutes, ...health } = await server.admin.get(`${bundle.urls[0]}/health`);
  const { delivered_at } = job.distributions[0];
  expect(health).toMatchObject({
    waiting: 0,
    failed: 1,
    held: 0,
    last_error: expect.stringContaining('530'),
    last_delivered_at: delivered_at,
  });
  expect([minutes.length, minutes.filter(({ delivered }) => delivered > 0)]).toEqual([
    60,
    [
      {
        at: `${delivered_at.slice(0, 16)}:00.000Z`,
        delivered: 1,
        mean_delay_ms: expect.any(Number),
      },
    ],
  ]);
  expect(await server.admin.get('/api/server')).toMatchObject({
    ftp_port: server.settings.FTP_PORT,
    local_only: true,
  });
});
