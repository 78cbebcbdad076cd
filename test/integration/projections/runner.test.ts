import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { pino } from 'pino';
import { applyEvents } from '../../../projections/apply';
import { openCheckpoints } from '../../../projections/checkpoint';
import { destinationsModel } from '../../../projections/folds/destinations';
import { jobsModel } from '../../../projections/folds/jobs';
import { usersModel } from '../../../projections/folds/users';
import { ReadModels } from '../../../projections/read-models';
import { runProjector } from '../../../projections/runner';
import { UPCASTS } from '../../../src/domain/catalogue';
import { encodeEvent } from '../../../src/stores/event-encoding';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

const newFolder = scratchFolders();
const at = '2026-02-14T18:00:00.000Z';
const user = (username) => ({
  type: 'UserCreated',
  at,
  userId: 1,
  settings: { username, passwordHash: 'a-hash' },
});
let events, documents, stopping, running;

const append = (stream, list) =>
  events.append(
    stream,
    -1,
    list.map((event) => encodeEvent(event, randomUUID())),
  );
const project = () =>
  (running = runProjector(events, documents, pino({ level: 'silent' }), stopping.signal));
const all = (model) => new ReadModels(events, documents, 5000).all(model);

beforeEach(() => {
  events = openSqliteEventStore(join(newFolder(), 'events.db'));
  documents = openSqliteDocumentStore(join(newFolder(), 'documents.db'));
  stopping = new AbortController();
});

afterEach(async () => {
  jest.restoreAllMocks();
  stopping.abort();
  await Promise.allSettled([running]);
  await Promise.all([events.close(), documents.close()]);
});

test('applying events twice changes nothing', async () => {
  const common = { at, jobId: 'j' };
  await append('job-j', [
    { ...common, type: 'UploadAccepted', upload: { bundleId: 1, filename: 'a.jpg' } },
    { ...common, type: 'JobRouted', routes: [{ destinationId: 1, transforms: [] }], warnings: [] },
    { ...common, type: 'DeliveryAttemptFailed', destinationId: 1, error: '421', nextAttemptAt: at },
  ]);
  const log = await events.readAll(undefined, 10);
  await applyEvents(documents, log);
  await applyEvents(documents, log.slice(2));
  expect((await all(jobsModel))[0].distributions[0].attempts).toBe(1);
});

test('a read waits for the projector, and no read model holds a hash or a sealed secret', async () => {
  await append('users-all', [user('ana')]);
  await append('bundle-1', [
    {
      type: 'DestinationCreated',
      at,
      bundleId: 1,
      destinationId: 1,
      settings: { type: 'ftp', sealedPassword: 'v1.sealed' },
    },
  ]);
  const reads = Promise.all([all(usersModel), all(destinationsModel)]);
  project();
  expect(await reads).toMatchObject([[{ username: 'ana' }], [{ id: 1 }]]);
  expect(JSON.stringify(await reads)).not.toMatch(/a-hash|v1\.sealed/);
});

test('read models from another log are made again', async () => {
  await append('users-all', [user('old')]);
  await applyEvents(documents, await events.readAll(undefined, 10));
  await events.close();
  events = openSqliteEventStore(join(newFolder(), 'events.db'));
  await append('users-all', [user('new')]);
  project();
  await waitFor(async () => (await all(usersModel))[0].username === 'new');
  expect(await all(usersModel)).toHaveLength(1);
});

test.each([
  ['UserCreated', 2],
  ['UserPromoted', 1],
])('%s version %d stops the projector and is not skipped', async (type, version) => {
  await events.append('users-all', -1, [{ id: randomUUID(), type, version, data: {} }]);
  await expect(project()).rejects.toThrow(
    `${type} version ${version}, which this release does not know`,
  );
  expect((await openCheckpoints(documents)).filter(({ position }) => position)).toEqual([]);
});

test.each([
  ['bundle-1', { type: 'DestinationOutageNotified', bundleId: 1, destinationId: 1 }],
  ['upload-1', { type: 'AlertSent', jobId: 'j' }],
])('a new event in %s reaches no fold that does not list it', async (stream, event) => {
  UPCASTS[event.type] = [];
  try {
    await append('bundle-1', [
      { type: 'DestinationCreated', at, bundleId: 1, destinationId: 1, settings: {} },
    ]);
    await append('job-j', [
      { type: 'UploadAccepted', at, jobId: 'j', upload: { filename: 'a.jpg' } },
    ]);
    project();
    const before = [await all(destinationsModel), await all(jobsModel)];
    const { length } = await events.readStream(stream);
    await events.append(stream, length - 1, [encodeEvent({ ...event, at }, randomUUID())]);
    expect([await all(destinationsModel), await all(jobsModel)]).toEqual(before);
    expect(before).toMatchObject([[{ id: 1 }], [{ id: 'j' }]]);
  } finally {
    delete UPCASTS[event.type];
  }
});

test('a fold with a new version is made again by itself, and the others answer meanwhile', async () => {
  await append('users-all', [user('ana')]);
  await append('job-j', [
    { type: 'UploadAccepted', at, jobId: 'j', upload: { filename: 'a.jpg' } },
  ]);
  await applyEvents(documents, await events.readAll(undefined, 10));

  jest.replaceProperty(usersModel, 'version', usersModel.version + 1);
  jest.spyOn(usersModel, 'idOf').mockImplementation(({ userId }) => `user ${userId}`);
  jest
    .spyOn(usersModel, 'fold')
    .mockImplementation((_, { userId }) => ({ id: userId, isNew: true }));
  const jobFolds = jest.spyOn(jobsModel, 'fold');
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const { get } = documents;
  jest.spyOn(documents, 'get').mockImplementation(async (collection, ids) => {
    if (collection === 'users') await released;
    return get(collection, ids);
  });

  project();
  await append('job-k', [
    { type: 'UploadAccepted', at, jobId: 'k', upload: { filename: 'b.jpg' } },
  ]);
  expect(await all(jobsModel)).toMatchObject([{ id: 'j' }, { id: 'k' }]);
  await expect(new ReadModels(events, documents, 1).all(usersModel)).rejects.toMatchObject({
    code: 'unavailable',
  });
  release();
  expect(await all(usersModel)).toEqual([{ id: 1, isNew: true }]);
  expect(jobFolds).toHaveBeenCalledTimes(1);
});

test("the first release's projector is told that a newer one has taken over", async () => {
  await append('users-all', [user('ana')]);
  project();
  await all(usersModel);
  const [{ body }] = await documents.get('checkpoints', ['projector']);
  expect(body).toMatchObject({ version: 2, generation: expect.any(String) });
});
