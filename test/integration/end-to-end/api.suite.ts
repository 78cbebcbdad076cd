import { readSettings } from '../../../src/server/settings';
import { agencyPool } from '../../support/agencies';
import { ADMIN } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { server } from './server';

const { bundleWith, open } = agencyPool();
const { picture } = pictureStudio();

describe('bodies as people paste them', () => {
  const destination = `{
    "bundle_id": 1,
    "name": "Getty Images FTP",
    "destination_type": "ftp",
    "host": "ftp.gettyimages.com",
    "port": 21,
    "username": "your-username",
    "password": "your-password",
    "remote_path": "/uploads"
  }`;
  const filter = (
    name,
    id,
  ) => `{ "field": "persons_shown", "operator": "contains", "value": "${name}", "destination_ids": [${id}]   // also
    }`;

  // First of all, as the ids count from 1. Nothing is uploaded to this bundle, so nothing is dialled.
  beforeAll(async () => {
    const bundle = await server.admin.request(
      'POST',
      '/api/bundles',
      '{ "name": "Orange Pictures — General", "description": "Main" }',
    );
    expect([bundle.status, bundle.body.id, bundle.body.name]).toEqual([
      201,
      1,
      'Orange Pictures — General',
    ]);
    for (let id = 1; id <= 11; id++) {
      const { status, body } = await server.admin.request('POST', '/api/destinations', destination);
      expect([status, body.id, body.password]).toEqual([201, id, undefined]);
    }
  });

  test.each([
    [
      'empty, with comments',
      '{ "version": 1, "rules": [ /* array */ ], "destination_transforms": { /* optional */ } }',
      0,
    ],
    [
      'athlete routing',
      `{ "version": 1, "rules": [ { "type": "distribute_all", "destination_ids": [1, 2, 3, 4, 5]  // always
      }, { "type": "filtered_distribute", "filters": [${filter('Athlete One', 6)}, ${filter('Athlete Two', 7)}] } ] }`,
      2,
    ],
    [
      'transforms alone',
      String.raw`{ "version": 1, "rules": [ /* ... */ ], "destination_transforms": { "8": [   // id 8
      { "field": "caption", "operation": "regex_replace", "pattern": "\\s*\\(Photo by [^)]+\\)", "replacement": "" } ] } }`,
      0,
    ],
    [
      'split routing',
      `{ "version": 1, "rules": [ { "type": "filtered_distribute", "filters": [${filter('Athlete A', 10)}, ${filter('Athlete B', 11)},] } ] }`,
      1,
    ],
  ])('rules are taken bare and under "rules": %s', async (_name, text, count) => {
    const bare = await server.admin.put('/api/bundles/1', `\ufeff${text}`);
    await server.admin.put('/api/bundles/1', { rules: null });
    const wrapped = await server.admin.put('/api/bundles/1', `{ "rules": ${text} }`);
    expect(bare.rules.rules).toHaveLength(count);
    expect(wrapped.rules).toEqual(bare.rules);
    expect(await server.admin.get('/api/bundles/1')).toMatchObject({
      name: 'Orange Pictures — General',
      rules: bare.rules,
    });
  });

  test.each([
    '{ "type": "distribute_all", "destination_ids": [1, 2, 3] }',
    `{ "type": "filtered_distribute", "filters": [${filter('Femke Kok', 4)}] }`,
  ])('a single rule is taken in a list: %s', async (rule) => {
    expect(
      (await server.admin.put('/api/bundles/1', `{ "version": 1, "rules": [${rule}] }`)).rules
        .rules,
    ).toHaveLength(1);
  });

  test.each([
    [
      {
        rules: {
          version: 1,
          rules: [
            {
              type: 'filtered_distribute',
              filters: [{ field: 'person_shown', operator: 'exists', destination_ids: [1] }],
            },
          ],
        },
      },
      'rules.rules[0].filters[0].field',
      'persons_shown',
    ],
    [
      { version: 1, rules: [{ type: 'distribute_all', destination_ids: [1, 99] }] },
      'rules[0].destination_ids[1]',
      '99',
    ],
    [{ nmae: 'x' }, 'nmae', '"name"'],
    [{ member_ids: [1, 77] }, 'member_ids[1]', 'user 77'],
    ['{ "name": "a", "name": "b" }', 'name', 'twice'],
  ])('a bad value gets 422 with its path, and changes nothing: %j', async (body, path, words) => {
    const before = await server.admin.get('/api/bundles/1');
    const answer = await server.admin.request('PUT', '/api/bundles/1', body);
    expect([answer.status, answer.headers.get('content-type')]).toEqual([
      422,
      'application/problem+json; charset=utf-8',
    ]);
    expect(answer.body.errors).toEqual([{ path, message: expect.stringContaining(words) }]);
    expect(answer.body.detail).toContain(path);
    expect(await server.admin.get('/api/bundles/1')).toEqual(before);
  });

  test.each(['bundles', 'destinations', 'users'])(
    'what GET /api/%s/1 gives can be PUT back',
    async (kind) => {
      const before = await server.admin.get(`/api/${kind}/1`);
      expect(await server.admin.put(`/api/${kind}/1`, before)).toEqual(before);
    },
  );
});

test.each([
  ['GET', '/api/nothing', undefined, 404],
  ['PATCH', '/api/bundles/1', '{}', 405],
  ['GET', '/api/bundles/abc', undefined, 422],
  ['GET', '/api/bundles/%E0', undefined, 400],
  ['GET', '/api/jobs/none', undefined, 404],
  ['GET', '/api/jobs?status=done', undefined, 422],
  ['GET', '/api/jobs?limit=1001', undefined, 422],
  ['GET', '/api/jobs?cursor=nonsense', undefined, 422],
  ['GET', '/api/jobs?since=yesterday', undefined, 422],
  ['POST', '/api/bundles', '{ "name": ', 422],
  ['POST', '/api/bundles', undefined, 422],
  [
    'POST',
    '/api/destinations',
    { bundle_id: 1, name: 'x', host: 'ftp://example.com/in', username: 'u' },
    422,
  ],
  [
    'POST',
    '/api/destinations',
    { bundle_id: 1, name: 'x', host: 'example.com', username: 'u', password: 'a\r\nDELE b' },
    422,
  ],
])('%s %s is a problem document', async (method, path, body, status) => {
  const answer = await server.admin.request(method, path, body);
  expect(answer.body).toMatchObject({
    status,
    title: expect.any(String),
    detail: expect.stringMatching(/\w/),
  });
  expect(answer.status).toBe(status);
});

test('a body over the limit, which is 1 MB unless set, is refused', async () => {
  expect(readSettings({}).MAX_BODY_BYTES).toBe(1024 * 1024);
  expect(
    (
      await server.admin.request('POST', '/api/bundles', {
        name: 'x'.repeat(server.settings.MAX_BODY_BYTES),
      })
    ).status,
  ).toBe(413);
});

test('login takes a form too', async () => {
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  const { body } = await server.anonymous.request(
    'POST',
    '/api/auth/login',
    new URLSearchParams(ADMIN).toString(),
    form,
  );
  expect(body).toEqual({
    access_token: expect.stringMatching(/^eyJ/),
    token_type: 'bearer',
    expires_in: 1800,
  });
});

test('a destination keeps its password through a PUT, and its test names the failed step', async () => {
  const { id: bundle_id } = await bundleWith(server.admin, 0);
  const agency = await open();
  const { id } = await server.admin.post('/api/destinations', {
    bundle_id,
    name: 'Old',
    ...agency.settings,
  });
  const test = () => server.admin.post(`/api/destinations/${id}/test`);

  expect(await server.admin.put(`/api/destinations/${id}`, { name: 'New' })).toMatchObject({
    name: 'New',
    remote_path: '/uploads',
  });
  expect(await test()).toMatchObject({ success: true });
  expect(agency.files()).toEqual([]);
  await server.admin.put(`/api/destinations/${id}`, { password: 'wrong' });
  expect(await test()).toEqual({
    success: false,
    cause: 'login_refused',
    message: expect.stringMatching(/login/i),
  });
  await agency.stop();
  expect(await test()).toEqual({
    success: false,
    cause: 'unreachable',
    message: expect.stringMatching(/connect/i),
  });
});

test('a deleted destination leaves the rules, and ids are never used again', async () => {
  const bundle = await bundleWith(server.admin, 2);
  const [kept, gone] = bundle.agencies;
  expect((await server.admin.request('DELETE', `/api/destinations/${gone.id}`)).status).toBe(204);
  expect(
    (await server.admin.get(`/api/bundles/${bundle.id}`)).rules.rules[0].destination_ids,
  ).toEqual([kept.id]);
  expect(
    (await server.admin.get(`/api/destinations?bundle_id=${bundle.id}`)).map(({ id }) => id),
  ).toEqual([kept.id]);

  await server.admin.delete(`/api/bundles/${bundle.id}`);
  for (const path of [`/api/bundles/${bundle.id}`, `/api/destinations/${kept.id}`]) {
    expect((await server.admin.request('GET', path)).status).toBe(404);
  }
  const next = await bundleWith(server.admin, 1);
  expect([next.id, next.agencies[0].id]).toEqual([bundle.id + 1, gone.id + 1]);
});

test('jobs come newest first, in pages, and can be filtered', async () => {
  const bundle = await bundleWith(server.admin, 1);
  const [{ id: destinationId }] = bundle.agencies;
  await bundle.setRules([
    {
      type: 'filtered_distribute',
      filters: [{ field: 'caption', operator: 'exists', destination_ids: [destinationId] }],
    },
  ]);
  await server.upload(
    `${bundle.folder}/a.jpg`,
    await picture({ tags: { 'IPTC:Caption-Abstract': 'Gold in Zürich' } }),
  );
  await server.upload(
    `${bundle.folder}/b.jpg`,
    await picture({ tags: { 'XMP-iptcExt:PersonInImage': 'Athlete One' } }),
  );
  await server.upload(`${bundle.folder}/c.jpg`, await picture());
  expect(await server.admin.get(`/api/jobs?bundle_id=${bundle.id}`)).toHaveLength(3);
  const [, b] = await server.admin.settledJobs(bundle.id, 3);
  const names = async (query) =>
    (await server.admin.get(`/api/jobs?bundle_id=${bundle.id}&${query}`))
      .map(({ filename }) => filename[0])
      .join('');

  expect(await names('status=unrouted')).toBe('cb');
  expect(await names(`destination_id=${destinationId}&status=completed`)).toBe('a');
  expect([
    await names('q=zurich'),
    await names('q=athlete+one'),
    await names('q=C.JPG'),
    await names('q=%25'),
  ]).toEqual(['a', 'b', 'c', '']);
  expect([await names(`since=${b.created_at}`), await names(`until=${b.created_at}`)]).toEqual([
    'cb',
    'ba',
  ]);

  const first = await server.admin.request('GET', `/api/jobs?bundle_id=${bundle.id}&limit=2`);
  const second = await server.admin.request(
    'GET',
    /^<(.+)>; rel="next"$/.exec(first.headers.get('link'))[1],
  );
  expect([...first.body, ...second.body].map(({ filename }) => filename)).toEqual([
    'c.jpg',
    'b.jpg',
    'a.jpg',
  ]);
  expect(second.headers.get('link')).toBeNull();
});

test('Swagger UI loads nothing from another host', async () => {
  const page = (await server.anonymous.get('/docs')).toString();
  const assets = [...page.matchAll(/(?:src|href)="([^"#]+)"/g)].map(([, path]) => path);
  expect(assets.length).toBeGreaterThan(3);
  for (const asset of assets) {
    expect(asset).toMatch(/^\.\//);
    expect((await server.anonymous.request('GET', `/docs/${asset}`)).status).toBe(200);
  }
});
