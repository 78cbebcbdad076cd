import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import fc from 'fast-check';
import { pino } from 'pino';
import { applyEvents } from '../../../projections/apply';
import { loadCheckpoints, openCheckpoints, ReadModelsLost } from '../../../projections/checkpoint';
import { usersModel } from '../../../projections/folds/users';
import { runProjector } from '../../../projections/runner';
import { encodeEvent } from '../../../src/stores/event-encoding';
import { openMongoDocumentStore } from '../../../src/stores/mongodb/document-store';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { describeWithMongod, startMongod, withMongoDatabase } from '../../support/mongod';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

const newFolder = scratchFolders();
const at = '2026-02-14T18:00:00.000Z';
const created = (userId) => ({ type: 'UserCreated', userId, settings: { username: `u${userId}` } });
const updated = (userId, changes) => ({ type: 'UserUpdated', userId, changes });
// Every event leaves a trace in the end state, so none can be lost or undone unseen.
const HISTORY = [
  created(1),
  created(2),
  updated(1, { isAdmin: true }),
  created(3),
  updated(2, { isAdmin: true }),
  updated(1, { username: 'ana' }),
  { type: 'UserDeleted', userId: 2 },
  updated(3, { defaultBundleId: 7 }),
];
const USERS = [
  { id: 1, username: 'ana', isAdmin: true },
  { id: 3, username: 'u3', defaultBundleId: 7 },
];

let events, documents, history, stopping, running, messages;
const log = pino({}, { write: (line) => messages.push(JSON.parse(line).msg) });
const append = (revision, list) =>
  events.append(
    'users-all',
    revision,
    list.map((event) => encodeEvent({ at, ...event }, randomUUID())),
  );
const project = () => running.push(runProjector(events, documents, log, stopping.signal));
const loadCheckpoint = async (store) => (await loadCheckpoints(store, [usersModel])).get('users');
const users = async () => (await documents.find('users', { limit: 10 })).map(({ body }) => body);
const caughtUp = () =>
  waitFor(async () => (await loadCheckpoint(documents)).position === (await events.head()));

/** Gives each test a log that holds HISTORY, and empty read models. */
function using(openDocuments) {
  beforeEach(async () => {
    events = openSqliteEventStore(join(newFolder(), 'events.db'));
    documents = openDocuments();
    await documents.clear();
    await append(-1, HISTORY);
    history = await events.readAll(undefined, 100);
    [stopping, running, messages] = [new AbortController(), [], []];
  });
  afterEach(async () => {
    stopping.abort();
    await Promise.all(running);
    await Promise.all([events.close(), documents.close()]);
  });
}

/** Every row, as a backup would hold it. Gives the function that restores it. */
async function backUp() {
  const rows = [];
  for (const collection of ['users', 'checkpoints']) {
    for (const document of await documents.find(collection, { limit: 100 }))
      rows.push({ collection, id: document.id, document });
  }
  return () => documents.write(rows);
}

function healsItself(drop) {
  test('idle projectors rebuild what is dropped', async () => {
    project();
    project();
    await caughtUp();
    await drop();
    await caughtUp();
    expect(await users()).toEqual(USERS);
  });

  test('an event that follows a drop is not folded into nothing', async () => {
    project();
    await caughtUp();
    await drop();
    await append(HISTORY.length - 1, [updated(3, { username: 'eva' })]);
    await caughtUp();
    expect(await users()).toEqual([USERS[0], { ...USERS[1], username: 'eva' }]);
  });

  test('an idle projector resumes where the last writes were lost', async () => {
    await applyEvents(documents, history.slice(0, 4));
    const { generation } = await loadCheckpoint(documents);
    const restore = await backUp();
    project();
    await caughtUp();
    await restore();
    await caughtUp();
    expect(await users()).toEqual(USERS);
    expect(await loadCheckpoint(documents)).toMatchObject({ generation });
  });
}

describe('on SQLite', () => {
  using(() => openSqliteDocumentStore(join(newFolder(), 'documents.db')));
  healsItself(() => documents.clear());

  test('no interleaving of projectors, crashes and drops corrupts a document', async () => {
    async function projector(store, batchSize, batches) {
      for (let reached; batches-- > 0;) {
        reached ??= await openCheckpoints(store);
        const batch = history.filter(({ position }) =>
          reached.some((each) => position > each.position),
        );
        reached = await applyEvents(store, batch.slice(0, batchSize), reached).catch((error) => {
          if (!(error instanceof ReadModelsLost)) throw error;
        });
      }
    }
    const lives = fc.array(
      fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 5 })),
      {
        minLength: 2,
        maxLength: 3,
      },
    );

    await fc.assert(
      fc.asyncProperty(fc.scheduler(), lives, fc.nat(25), async (scheduler, projectors, dropAt) => {
        await documents.clear();
        let calls = 0;
        const delayed =
          (method) =>
          async (...args) => {
            await scheduler.schedule(Promise.resolve());
            if (++calls === dropAt) await documents.clear();
            return documents[method](...args);
          };
        const store = { get: delayed('get'), write: delayed('write') };
        await scheduler.waitFor(Promise.all(projectors.map((life) => projector(store, ...life))));
        await projector(documents, HISTORY.length, 1);
        expect(await users()).toEqual(USERS);
      }),
      { numRuns: 150 },
    );
  });

  test('a projector that wakes from a pause neither undoes a change nor revives a user', async () => {
    const paused = [];
    const start = await openCheckpoints(documents);
    const slow = { ...documents, write: async (changes) => paused.push(changes) };
    await applyEvents(slow, history.slice(0, 3), start);
    await applyEvents(documents, history, start);
    for (const changes of paused) await documents.write(changes);
    expect(await users()).toEqual(USERS);
    expect((await loadCheckpoint(documents)).position).toBe(await events.head());
  });

  test('a running projector stands by for a newer release, and a starting one takes over', async () => {
    project();
    await caughtUp();
    const [stored] = await documents.get('checkpoints', ['users']);
    const body = { ...stored.body, version: stored.body.version + 1, generation: 'newer' };
    await documents.write([
      { collection: 'checkpoints', id: stored.id, document: { ...stored, body } },
    ]);
    await waitFor(() => messages.some((message) => message.includes('stands by')));
    expect(await loadCheckpoint(documents)).toEqual(body);

    project();
    await waitFor(async () => (await loadCheckpoint(documents)).version === stored.body.version);
    expect(await users()).toEqual(USERS);
  });
});

describeWithMongod('on MongoDB', () => {
  let mongod;
  beforeAll(async () => {
    mongod = await startMongod();
  });
  afterAll(() => mongod?.stop());
  using(() => openMongoDocumentStore(mongod.url, log));
  healsItself(() => withMongoDatabase(mongod.url, (database) => database.dropDatabase()));
});
