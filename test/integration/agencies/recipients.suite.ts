import { graphqlOf } from '../../support/graphql';
import { statusesOf } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { DOWN, photographers } from '../../support/photographers';
import { server } from './server';

const { photographer, open } = photographers(server);

test('one new password mends three bundles, and one retry sends all that failed', async () => {
  const [ann, agency] = [await photographer(), await open({ password: 'new' })];
  const recipient = await ann.recipient(agency);
  const url = `/api/recipients/${recipient.id}`;
  const bundles = await Promise.all([1, 2, 3].map(() => ann.bundleOn(recipient)));
  for (const bundle of bundles) {
    const job = await ann.api.settledJob((await ann.upload(bundle, `${bundle.id}.jpg`)).id);
    expect(statusesOf(job)).toEqual(['failed']);
  }
  // The refusal is remembered for all three, so the agency does not lock the account.
  expect(agency.count('PASS')).toBe(1);
  expect(await ann.api.get(`${url}/health`)).toMatchObject({
    failed: 3,
    last_cause: 'login_refused',
  });
  expect(await ann.api.post(`${url}/test`)).toMatchObject({
    success: false,
    cause: 'login_refused',
  });

  expect(JSON.stringify(await ann.api.put(url, { password: 'new' }))).not.toContain('"new"');
  expect(await ann.api.post(`${url}/retry`)).toEqual({ retried: 3 });
  await waitFor(() => agency.arrivals.length === 3);
  await waitFor(async () =>
    (await ann.api.get(`${url}/health`)).minutes.some((each) => each.delivered > 0),
  );
  expect(await ann.api.get(`${url}/health`)).toMatchObject({ failed: 0, down: false });
});

test('its bundles share one connection cap and one outage', async () => {
  const [ann, agency] = [await photographer(), await open(DOWN)];
  const recipient = await ann.recipient(agency, { max_connections: 1 });
  const bundles = [
    await ann.bundleOn(recipient),
    await ann.bundleOn(recipient),
    await ann.bundleOn(recipient),
  ];
  for (const [index, bundle] of [...bundles, ...bundles].entries())
    await ann.upload(bundle, `${index}.jpg`);
  const health = () => ann.api.get(`/api/recipients/${recipient.id}/health`);
  await waitFor(
    async () => expect(await health()).toMatchObject({ down: true, waiting: 6 }) ?? true,
  );
  for (const { urls } of bundles)
    expect(await ann.api.get(`${urls[0]}/health`)).toMatchObject({ down: true, waiting: 2 });

  agency.quirks.greeting = undefined;
  await ann.api.post(`${bundles[0].urls[0]}/retry`);
  await waitFor(() => agency.arrivals.length === 6);
  expect(agency.connections.peak).toBe(1);
});

test('a destination reads back with its recipient’s keys, and changes them for all', async () => {
  const [ann, agency] = [await photographer(), await open()];
  const recipient = await ann.recipient(agency);
  const [one, two] = [
    (await ann.bundleOn(recipient)).urls[0],
    (await ann.bundleOn(recipient)).urls[0],
  ];
  const read = await ann.api.get(one);
  expect(read).toMatchObject({
    recipient_id: recipient.id,
    host: '127.0.0.1',
    username: 'u',
    has_password: true,
  });
  await ann.api.put(one, { ...read, remote_path: '/mine' });
  expect((await ann.api.get(`/api/recipients/${recipient.id}`)).updated_at).toBe(
    recipient.updated_at,
  );

  await ann.api.put(one, { username: 'other' });
  expect(await ann.api.get(two)).toMatchObject({ username: 'other', remote_path: '' });
  const both = { bundle_id: read.bundle_id, recipient_id: recipient.id, host: 'ftp.example.com' };
  expect((await ann.api.request('POST', '/api/destinations', both)).body.errors).toMatchObject([
    { path: 'host' },
  ]);
});

test('a destination becomes a recipient, which cannot be deleted while it is in use', async () => {
  const [ann, agency] = [await photographer(), await open()];
  const bundle = await ann.bundle([agency]);
  const from = { from_destination_id: bundle.ids[0] };
  const recipient = await ann.api.post('/api/recipients', from);
  const url = `/api/recipients/${recipient.id}`;
  expect(recipient).toMatchObject({
    name: 'Agency 1',
    owner_id: ann.id,
    port: agency.port,
    has_password: true,
  });
  expect(await ann.statusOf('POST', '/api/recipients', from)).toBe(409);
  expect(await ann.statusOf('DELETE', url)).toBe(409);
  expect((await ann.api.settledJob((await ann.upload(bundle)).id)).status).toBe('completed');

  await ann.api.put(bundle.urls[0], { recipient_id: null });
  expect([await ann.statusOf('DELETE', url), await ann.statusOf('GET', url)]).toEqual([204, 404]);
  expect((await ann.api.post(`${bundle.urls[0]}/test`)).success).toBe(true);
});

test("another user's recipient does not exist, however it is asked for", async () => {
  const [ann, bob, agency] = [await photographer(), await photographer(), await open()];
  const recipient = await ann.recipient(agency);
  const [hers, his] = [
    await ann.bundleOn(recipient, { editor_ids: [bob.id] }),
    await bob.bundle([agency]),
  ];
  const url = `/api/recipients/${recipient.id}`;
  const tries = [
    ['GET', url],
    ['PUT', url, { name: 'Mine' }],
    ['DELETE', url],
    ['POST', `${url}/test`],
    ['POST', `${url}/retry`],
    ['GET', `${url}/health`],
    ['GET', `/api/deliveries?recipient_id=${recipient.id}`],
    ['POST', '/api/destinations', { bundle_id: his.id, recipient_id: recipient.id }],
    ['PUT', his.urls[0], { recipient_id: recipient.id }],
  ];
  for (const each of tries) expect([each, await bob.statusOf(...each)]).toEqual([each, 404]);
  expect(await bob.statusOf('POST', '/api/recipients', { from_destination_id: hers.ids[0] })).toBe(
    403,
  );
  expect(await bob.statusOf('POST', `/api/bundles/${hers.id}/copy`, { name: 'Mine' })).toBe(403);
  expect(await bob.api.get('/api/recipients')).toEqual([]);
  expect((await graphqlOf(bob.api).ask(`{ recipient(id: ${recipient.id}) { host } }`)).code).toBe(
    'not_found',
  );
  expect((await server.admin.get(url)).owner_id).toBe(ann.id);
});

test('a login that an admin lends cannot be changed, kept or used elsewhere', async () => {
  const [ann, agency] = [await photographer(), await open()];
  const lent = await server.admin.post('/api/recipients', { name: 'House', ...agency.settings });
  const bundle = await ann.bundle([agency]);
  await server.admin.put(bundle.urls[0], { recipient_id: lent.id });
  const copy = await ann.api.post(`/api/bundles/${bundle.id}/copy`, { name: 'Next' });
  const [copied] = await ann.api.get(`/api/destinations?bundle_id=${copy.id}`);
  for (const url of [bundle.urls[0], `/api/destinations/${copied.id}`]) {
    for (const change of [{ host: 'ftp.example.com' }, { password: 'x' }, { recipient_id: null }])
      expect(await ann.statusOf('PUT', url, change)).toBe(403);
    expect(await ann.statusOf('PUT', url, { ...(await ann.api.get(url)), name: 'Ours' })).toBe(200);
  }
  expect(await ann.statusOf('POST', '/api/recipients', { from_destination_id: copied.id })).toBe(
    409,
  );
  expect(await ann.statusOf('GET', `/api/recipients/${lent.id}`)).toBe(404);
});

test("a deleted user's recipients pass to the admin with their bundles", async () => {
  const ann = await photographer();
  const recipient = await ann.recipient(await open());
  await server.admin.delete(`/api/users/${ann.id}`);
  expect((await server.admin.get(`/api/recipients/${recipient.id}`)).owner_id).toBe(1);
});
