import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import express from 'express';
import { pino } from 'pino';
import { openEndpoint } from '../../../graphql/endpoint';
import { AppError } from '../../../src/common/errors';
import { createApplication } from '../../../src/server/wiring';
import { encodeEvent } from '../../../src/stores/event-encoding';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { apiClient } from '../../support/api';
import { openCore } from '../../support/core';
import { graphqlOf } from '../../support/graphql';
import { scratchFolders } from '../../support/scratch';

const admin = { id: 1, isAdmin: true };
const log = pino({ level: 'silent' });
let app, core, events, otherWriter, documents, server, api, graphql;
let clock = Date.parse('2026-02-14T18:00:00Z');

afterAll(async () => {
  jest.useRealTimers();
  server.close();
  await Promise.all([core.stop(), otherWriter.close()]);
});
afterEach(() => jest.restoreAllMocks());
const newFolder = scratchFolders();

/** Written through a connection of its own, as a worker process would. */
async function addJob(bundleId, filename) {
  const common = { jobId: randomUUID(), at: new Date((clock += 1000)).toISOString() };
  const upload = { bundleId, userId: 1, filename, size: 1, sha256: 'a' };
  const routes = [
    { destinationId: bundleId, destinationName: 'Wire', matchedBy: [], transforms: [] },
  ];
  const history = [
    { type: 'UploadAccepted', ...common, upload },
    { type: 'JobRouted', ...common, routes, warnings: [] },
  ];
  await otherWriter.append(
    `job-${common.jobId}`,
    -1,
    history.map((event) => encodeEvent(event, randomUUID())),
  );
}

beforeAll(async () => {
  const folder = newFolder();
  core = await openCore(folder);
  ({ events, documents } = core.stores);
  otherWriter = openSqliteEventStore(`${folder}/events.db`);
  core.project();
  app = createApplication(core);
  await app.commands.users.createFirstAdmin({ password: 'secret', ftpPassword: 'secret' });
  for (let id = 1; id <= 12; id++) {
    await app.commands.bundles.create(admin, { name: `Bundle ${id}` });
    await app.commands.destinations.create(admin, {
      bundle_id: id,
      name: `Wire ${id}`,
      host: 'ftp.example.com',
      username: 'u',
    });
    for (const name of ['a', 'b', 'c']) await addJob(id, `${id}${name}`);
  }
  const { http } = await openEndpoint({ app, log, maxBodyBytes: 10_000 });
  server = express().use('/graphql', http).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const token = await app.authentication.logIn({ username: 'admin', password: 'secret' });
  api = apiClient(`http://127.0.0.1:${server.address().port}`, token.access_token);
  graphql = graphqlOf(api);
  await core.readModels.caughtUp();
});

test('twelve bundles with all that is in them take as many store calls as one', async () => {
  const spies = [jest.spyOn(documents, 'get'), jest.spyOn(documents, 'find')];
  async function callsFor(limit) {
    spies.forEach((spy) => spy.mockClear());
    const { bundles } = await graphql.data(
      `{ bundles(limit: ${limit}) { destinations { name } jobs { bundle { id } distributions { destination { name } } } } }`,
    );
    const job = {
      bundle: { id: limit },
      distributions: [{ destination: { name: `Wire ${limit}` } }],
    };
    expect(bundles.at(-1)).toEqual({
      destinations: [{ name: `Wire ${limit}` }],
      jobs: [job, job, job],
    });
    // The projector looks at its checkpoint on a timer of its own.
    return spies.map((spy) => spy.mock.calls.filter(([name]) => name !== 'checkpoints').length);
  }
  const one = await callsFor(1);
  expect(one[1]).toBe(3);
  expect(await callsFor(12)).toEqual(one);
});

test("a destination's health is read once, however many jobs name it", async () => {
  const reads = jest.spyOn(app.queries.destinations, 'health');
  const { jobs } = await graphql.data(
    '{ jobs(bundleId: 2) { distributions { destination { health { waiting } } } } }',
  );
  const job = { distributions: [{ destination: { health: { waiting: 3 } } }] };
  expect(jobs).toEqual([job, job, job]);
  expect(reads).toHaveBeenCalledTimes(1);
});

test('each bundle gets its own newest jobs, though later bundles crowd it out', async () => {
  const { bundles } = await graphql.data(
    '{ bundles { id one: jobs(limit: 1) { filename } two: jobs(limit: 2) { filename } } }',
  );
  expect(bundles).toHaveLength(12);
  for (const { id, one, two } of bundles)
    expect([...one, ...two].map(({ filename }) => filename)).toEqual([
      `${id}c`,
      `${id}c`,
      `${id}b`,
    ]);
});

test.each(['jobs', 'bundles', 'destinations', 'users'])(
  'cursors walk all %s once',
  async (list) => {
    const query = `query($cursor: String, $limit: Int) { items: ${list}(cursor: $cursor, limit: $limit) { id cursor } }`;
    const walked = [];
    for (let page; page?.length !== 0; walked.push(...page))
      page = (await graphql.data(query, { limit: 5, cursor: walked.at(-1)?.cursor ?? null })).items;
    expect(walked).toEqual((await graphql.data(query)).items);
    expect(walked).not.toEqual([]);
  },
);

test.each([
  ['read models', () => [documents, 'find']],
  ['event log', () => [events, 'readStream']],
])('an outage of the %s gives 503', async (_name, method) => {
  jest.spyOn(...method()).mockRejectedValue(new AppError('unavailable', 'The store is down'));
  const { status, code, headers } = await graphql.ask('{ bundles { id } }');
  expect([status, code, headers.get('retry-after')]).toEqual([503, 'unavailable', '5']);
});

test('an unexpected failure shows nothing of its cause', async () => {
  jest.spyOn(documents, 'find').mockRejectedValue(new Error('/srv/private.db is broken'));
  const { errors } = await graphql.ask('{ bundles { id } }');
  expect(errors[0].extensions).toEqual({ code: 'internal' });
  expect(JSON.stringify(errors)).not.toContain('private');
});

test("a watcher sees another writer's jobs, reads none ahead of its client, and can stop while it waits", async () => {
  const reads = jest.spyOn(app.queries.jobs, 'get');
  const updates = await app.jobUpdates.watch(async () => admin, 1);
  for (const name of ['first', 'second', 'third']) await addJob(1, name);
  expect((await updates.next()).value.filename).toBe('first');
  await core.readModels.caughtUp();
  expect(reads).toHaveBeenCalledTimes(1);
  expect((await updates.next()).value.filename).toBe('second');
  await updates.next();
  const waiting = updates.next();
  await updates.return();
  expect((await waiting).done).toBe(true);
});

test('a watcher ends when its token has expired', async () => {
  const updates = await app.jobUpdates.watch(
    () => app.authentication.actorOf(`Bearer ${api.token}`),
    1,
  );
  await addJob(1, 'late');
  jest.useFakeTimers({
    now: Date.now() + 1801_000,
    advanceTimers: true,
    doNotFake: ['nextTick', 'setImmediate', 'setTimeout', 'clearTimeout'],
  });
  await expect(updates.next()).rejects.toThrow(/expired/);
});
