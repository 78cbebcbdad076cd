import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { agencyPool } from '../../support/agencies';
import { apiClient } from '../../support/api';
import { graphqlOf, subscriptions } from '../../support/graphql';
import { ADMIN } from '../../support/imagebundle';
import { pictureStudio } from '../../support/pictures';
import { waitFor } from '../../support/wait';
import { server } from './server';

const agencies = agencyPool();
const { picture } = pictureStudio();
const subscribe = subscriptions();
const admin = () => graphqlOf(server.admin);
const UPDATES =
  'subscription($id: Int) { jobUpdated(bundleId: $id) { filename status bundle { id } } }';
const jobsIn = (feed) => feed.results.map(({ data }) => data.jobUpdated);
const sees = (feed, filename, status) =>
  waitFor(() => jobsIn(feed).some((job) => job.filename === filename && job.status === status));

test('login gives a token that REST takes too, and only a token opens the schema', async () => {
  const stranger = graphqlOf(server.anonymous);
  const login =
    'mutation($username: String!, $password: String!) { login(username: $username, password: $password) { accessToken } }';
  const { accessToken } = (await stranger.data(login, ADMIN)).login;
  const me = await server.anonymous.request('GET', '/api/auth/me', undefined, {
    authorization: `Bearer ${accessToken}`,
  });
  expect(me.body.username).toBe('admin');
  expect((await stranger.ask(login, { ...ADMIN, password: 'wrong' })).code).toBe('unauthenticated');
  const introspection = '{ __schema { queryType { name } } }';
  expect((await stranger.ask(introspection)).status).toBe(401);
  expect((await admin().data(introspection)).__schema.queryType.name).toBe('Query');
});

test('a bundle is set up, used, read and taken down', async () => {
  const { data } = admin();
  const agency = await agencies.open();
  const { id } = (
    await data('mutation { createBundle(input: { name: "Skating", description: "Oval" }) { id } }')
  ).createBundle;
  const { remote_path: remotePath, ...account } = agency.settings;
  const { createDestination: destination } = await data(
    'mutation($input: NewDestination!) { createDestination(input: $input) { id hasPassword } }',
    { input: { bundleId: id, name: 'Wire', remotePath, ...account } },
  );
  const changed = await data(`mutation {
    updateDestination(id: ${destination.id}, input: { retryHours: 0.5 }) { retryHours hasPassword }
    testDestination(id: ${destination.id}) { success }
    ruled: updateBundle(id: ${id}, input: { rules: { version: 1, rules: [{ type: "distribute_all", destination_ids: [${destination.id}] }] } }) { description rules }
    cleared: updateBundle(id: ${id}, input: { description: null }) { name description }
  }`);
  expect(changed).toEqual({
    updateDestination: { retryHours: 0.5, hasPassword: true },
    testDestination: { success: true },
    ruled: { description: 'Oval', rules: (await server.admin.get(`/api/bundles/${id}`)).rules },
    cleared: { name: 'Skating', description: null },
  });

  const feed = await subscribe(server.url, server.admin.token, UPDATES, { id });
  await server.upload(`bundle_${id}/one.jpg`, await picture());
  await sees(feed, 'one.jpg', 'completed');
  const [job] = await server.admin.settledJobs(id, 1);
  expect(
    await data(
      `{ bundle(id: ${id}) { jobs(status: completed) { id metadata distributions { status destination { name } } } } }`,
    ),
  ).toEqual({
    bundle: {
      jobs: [
        {
          id: job.id,
          metadata: job.metadata,
          distributions: [{ status: 'delivered', destination: { name: 'Wire' } }],
        },
      ],
    },
  });

  await data(`mutation { deleteDestination(id: ${destination.id}) deleteBundle(id: ${id}) }`);
  expect(
    (await data(`{ job(id: "${job.id}") { bundle { id } distributions { destination { id } } } }`))
      .job,
  ).toEqual({ bundle: null, distributions: [{ destination: null }] });
});

test('a session is refreshed and ended by its cookie, which a WebSocket cannot carry', async () => {
  const ask = (field, headers?) =>
    server.anonymous.request('POST', '/graphql', { query: `mutation { ${field} }` }, headers);
  const login = `login(username: "admin", password: "${ADMIN.password}") { accessToken }`;
  const [cookie, ...attributes] = (await ask(login)).headers.get('set-cookie').split('; ');
  expect(attributes).toContain('Path=/graphql');
  const { accessToken } = (await ask('refresh { accessToken }', { cookie })).body.data.refresh;
  const feed = await subscribe(server.url, accessToken, `mutation { ${login} }`);
  expect((await waitFor(() => feed.results[0])).errors[0].message).toMatch(/by POST/);
  expect((await ask('logout', { cookie })).body.data).toEqual({ logout: true });
  expect((await graphqlOf(apiClient(server.url, accessToken)).ask('{ me { id } }')).status).toBe(
    401,
  );
  expect((await ask('refresh { accessToken }', { cookie })).body.errors[0].message).toMatch(
    /revoked/,
  );
});

test('a job is cancelled and retried, a destination is retried, and history and uploads tell of it', async () => {
  const { data } = admin();
  const bundle = await agencies.bundleWith(server.admin, 1, { enabled: false, password: 'old' });
  const [agency] = bundle.agencies;
  const change = (settings) => server.admin.put(`/api/destinations/${agency.id}`, settings);
  await server.upload(`${bundle.folder}/a.jpg`, await picture());
  const { id } = await server.admin.jobWhen(bundle.id, 'pending');
  expect(await data(`mutation { cancelJob(id: "${id}") { distributions { status } } }`)).toEqual({
    cancelJob: { distributions: [{ status: 'cancelled' }] },
  });

  await change({ enabled: true });
  await data(`mutation { retryJob(id: "${id}") { id } }`);
  await server.admin.jobWhen(bundle.id, 'failed');
  await change({ password: agency.settings.password });
  expect(await data(`mutation { retryDestination(id: ${agency.id}) { retried } }`)).toEqual({
    retryDestination: { retried: 1 },
  });
  await server.admin.jobWhen(bundle.id, 'delivered');
  expect(agency.files()).toEqual(['a.jpg']);

  const { jobEvents, uploads } = await data(`{
    jobEvents(id: "${id}") { type destinationId }
    uploads(bundleId: ${bundle.id}, status: accepted) { filename jobId cursor }
  }`);
  for (const type of ['DeliveryCancelled', 'DeliveryFailed', 'PictureDelivered'])
    expect(jobEvents).toContainEqual({ type, destinationId: agency.id });
  expect(uploads).toMatchObject([{ filename: 'a.jpg', jobId: id }]);
  const next = `{ uploads(bundleId: ${bundle.id}, cursor: "${uploads[0].cursor}") { id } }`;
  expect(await data(next)).toEqual({ uploads: [] });
});

test('users are managed by admins, and strangers to a bundle do not find it', async () => {
  const { data } = admin();
  const { createUser: user } = await data(
    'mutation { createUser(input: { username: "zoe", password: "pw" }) { id ftpPassword } }',
  );
  expect(user.ftpPassword).toMatch(/^[a-z]{16}$/);
  const { id } = await agencies.bundleWith(server.admin, 0);
  const zoe = graphqlOf(await server.anonymous.logIn('zoe', 'pw'));
  expect((await zoe.ask(`{ bundle(id: ${id}) { name } }`)).code).toBe('not_found');
  expect(
    (await zoe.ask(`mutation { updateUser(id: ${user.id}, input: { isAdmin: true }) { id } }`))
      .code,
  ).toBe('forbidden');
  const { users, ...rest } = await zoe.data('{ users { cursor } bundles { id } jobs { id } }');
  expect(rest).toEqual({ bundles: [], jobs: [] });
  expect(await zoe.data(`{ users(cursor: "${users[0].cursor}") { id } }`)).toEqual({ users: [] });
  await data(`mutation { deleteUser(id: ${user.id}) }`);
  expect((await zoe.ask('{ me { id } }')).status).toBe(401);
});

test('a bad value is named by its path, and a bad request by its status', async () => {
  const { errors } = await admin().ask(
    'mutation { createBundle(input: { name: "A", memberIds: [0] }) { id } }',
  );
  expect(errors[0].extensions).toEqual({
    code: 'invalid',
    errors: [{ path: 'memberIds[0]', message: expect.any(String) }],
  });
  expect(await admin().ask('{ bundels { id } }')).toMatchObject({ status: 400, code: 'malformed' });
  expect(
    (await server.admin.request('POST', '/graphql', [{ query: '{ me { id } }' }])).status,
  ).toBe(400);
  expect((await server.admin.request('GET', '/graphql?query={me{id}}')).status).toBe(405);
  const overHttp = await admin().ask(UPDATES);
  expect([overHttp.status, overHttp.errors[0].message]).toEqual([
    400,
    expect.stringMatching(/WebSocket/),
  ]);
});

test('the limits hold over HTTP and WebSocket alike', async () => {
  const padded = `{ me { id } } #${'x'.repeat(500_000)}`;
  const costly = '{ bundles(limit: 1000) { jobs(limit: 1000) { id } } }';
  for (const query of [padded, costly])
    expect(await admin().ask(query)).toMatchObject({ status: 413, code: 'too_large' });
  const failureOf = async (token, query) => {
    const feed = await subscribe(server.url, token, query);
    return waitFor(() => feed.failure);
  };
  expect((await failureOf(server.admin.token, padded)).code).toBe(1009);
  expect((await failureOf(server.admin.token, costly))[0].extensions.code).toBe('too_large');
  expect((await failureOf('nonsense', UPDATES)).code).toBe(4403);
});

test('updates follow access as it changes, and end with the token', async () => {
  const user = await server.addUser('ben');
  const shared = await agencies.bundleWith(server.admin, 0);
  const own = await agencies.bundleWith(user.api, 0);
  const refused = await subscribe(server.url, user.api.token, UPDATES, { id: shared.id });
  expect((await waitFor(() => refused.results[0])).errors[0].extensions.code).toBe('not_found');

  await server.admin.put(`/api/bundles/${shared.id}`, { member_ids: [user.id] });
  const all = await subscribe(server.url, user.api.token, UPDATES);
  const one = await subscribe(server.url, user.api.token, UPDATES, { id: shared.id });
  const bytes = await picture();
  await server.upload(`${shared.folder}/seen.jpg`, bytes);
  await sees(all, 'seen.jpg', 'unrouted');

  await server.admin.put(`/api/bundles/${shared.id}`, { member_ids: [] });
  await server.upload(`${shared.folder}/hidden.jpg`, bytes);
  await server.upload(`${own.folder}/own.jpg`, bytes);
  await sees(all, 'own.jpg', 'unrouted');
  expect(jobsIn(all).map(({ filename }) => filename)).not.toContain('hidden.jpg');
  expect((await waitFor(() => one.failure))[0].extensions.code).toBe('not_found');

  await server.admin.put(`/api/users/${user.id}`, { password: 'another' });
  // Either the feed or the connection's own check notices first.
  const failure = await waitFor(() => all.failure);
  expect(failure.reason ?? failure[0].message).toMatch(/revoked/);
});

test('the query page and all that it loads come from the server', async () => {
  const page = (await server.anonymous.get('/graphql')).toString();
  const files = [...page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, path]) => path);
  expect(files).toHaveLength(6);
  for (const path of files) expect((await server.anonymous.get(path)).length).toBeGreaterThan(500);
});

test('a client that offers HTTP/2 by upgrade still gets its REST answer', async () => {
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c' };
  const [response] = await once(
    request(`${server.url}/api/auth/login`, { method: 'POST', headers }).end(JSON.stringify(ADMIN)),
    'response',
  );
  expect(JSON.parse(await text(response)).token_type).toBe('bearer');
});

test('a body is read in the charset that it declares', async () => {
  const query = 'mutation { createBundle(input: { name: "Zürich" }) { name } }';
  const latin1 = Buffer.from(JSON.stringify({ query }), 'latin1');
  const headers = { 'content-type': 'application/json; charset=ISO-8859-1' };
  const { body } = await server.admin.request('POST', '/graphql', latin1, headers);
  expect(body).toEqual({ data: { createBundle: { name: 'Zürich' } } });
});

test('an open subscription does not hold up the stop', async () => {
  const feed = await subscribe(server.url, server.admin.token, UPDATES);
  expect(await server.stop()).toBe(0);
  expect((await waitFor(() => feed.failure)).code).toBe(1001);
});
