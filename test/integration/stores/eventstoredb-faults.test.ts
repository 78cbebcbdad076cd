import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { applyEvents } from '../../../projections/apply';
import { runProjector } from '../../../projections/runner';
import { encodeEvent } from '../../../src/stores/event-encoding';
import { LogReplaced, NO_STREAM, RevisionConflict } from '../../../src/stores/event-store';
import { openEventStoreDb } from '../../../src/stores/eventstoredb/event-store';
import { parseEventStoreUrl } from '../../../src/stores/eventstoredb/url';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { newEvents } from '../../support/event-store-contract';
import { startEventStore, testOnDouble, withStreamPrefix } from '../../support/eventstore';
import { scratchFolders } from '../../support/scratch';
import { waitFor } from '../../support/wait';

const newFolder = scratchFolders();
const unavailable = { name: 'AppError', code: 'unavailable' };
let server, double, store, log, cleanups;

beforeEach(async () => {
  server = await startEventStore();
  double = server.double;
  log = { warn: jest.fn(), info: jest.fn() };
  cleanups = [];
  store = open(server.url);
});
afterEach(async () => {
  for (const cleanup of cleanups) await cleanup();
  await server.stop();
});

function open(url) {
  const opened = openEventStoreDb(url, log);
  cleanups.push(() => opened.close());
  return opened;
}

function follow(source = store) {
  const seen = [];
  const ended = (async () => {
    for await (const batch of source.subscribe(undefined, new AbortController().signal)) {
      seen.push(...batch);
    }
  })();
  return { seen, ended, until: (count) => waitFor(() => seen.length >= count, `${count} events`) };
}

describe('a write whose answer is lost', () => {
  for (const how of ['reset', 'silence']) {
    testOnDouble(`to ${how} is found in its stream, and recorded once`, async () => {
      const events = newEvents(2);
      double.loseNextAnswer(how);
      await store.append('job-1', NO_STREAM, events);
      expect(double.appendsReceived).toBe(1);
      expect(await store.readAll(undefined, 10)).toMatchObject(events);
    });
  }

  testOnDouble('as the server goes down is unavailable, and the caller may repeat it', async () => {
    const events = newEvents(1);
    double.loseNextAnswer();
    double.log.once('record', () => void double.stop());
    await expect(store.append('job-1', NO_STREAM, events)).rejects.toMatchObject(unavailable);
    await double.start();
    await waitFor(() => store.head());
    await store.append('job-1', NO_STREAM, events);
    expect(await store.readStream('job-1')).toMatchObject(events);
  });

  testOnDouble('is still a conflict if it was one', async () => {
    await store.append('job-1', NO_STREAM, newEvents(1));
    double.loseNextAnswer();
    await expect(store.append('job-1', NO_STREAM, newEvents(1))).rejects.toThrow(RevisionConflict);
  });

  testOnDouble('harms none of the writes that share its connection', async () => {
    const events = newEvents(40);
    double.loseNextAnswer();
    await Promise.all(events.map((event, n) => store.append(`job-${n}`, NO_STREAM, [event])));
    expect(await store.readAll(undefined, 100)).toHaveLength(40);
  });
});

describe('a slow write', () => {
  for (const ms of [1300, 3500]) {
    testOnDouble(`of ${ms} ms succeeds, and is recorded once`, async () => {
      const events = newEvents(2);
      double.delayNextAppend(ms);
      await store.append('job-1', NO_STREAM, events);
      expect(await store.readAll(undefined, 10)).toMatchObject(events);
      expect(log.warn).not.toHaveBeenCalled();
    });
  }

  testOnDouble('that another overtakes is a conflict', async () => {
    double.delayNextAppend(1300);
    const slow = store.append('job-1', NO_STREAM, newEvents(1)).catch((error) => error);
    await waitFor(() => double.inFlight.size === 1);
    await store.append('job-1', NO_STREAM, newEvents(1));
    expect(await slow).toBeInstanceOf(RevisionConflict);
  });
});

testOnDouble(
  'read models whose checkpoint lies inside an event of this log are made again',
  async () => {
    const user = (username) =>
      encodeEvent({ type: 'UserCreated', userId: 1, settings: { username } }, randomUUID());
    await store.append('users-all', NO_STREAM, [user('new')]);
    const [event] = await store.readAll(undefined, 1);
    const position = event.position.replace(/\d+/g, (n) =>
      String(BigInt(n) + 1n).padStart(20, '0'),
    );
    const documents = openSqliteDocumentStore(join(newFolder(), 'documents.db'));
    await applyEvents(documents, [{ ...event, ...user('old'), position }]);

    const stopping = new AbortController();
    const projecting = runProjector(store, documents, log, stopping.signal);
    cleanups.unshift(() => (stopping.abort(), projecting.then(() => documents.close())));
    await waitFor(async () => (await documents.get('users', ['1']))[0].body.username === 'new');
    expect(log.warn).not.toHaveBeenCalled();
  },
);

describe('a subscription', () => {
  for (const how of ['with an error', 'quietly']) {
    testOnDouble(`dropped ${how} resumes`, async () => {
      const { seen, until } = follow();
      await store.append('job-1', NO_STREAM, newEvents(2));
      await until(2);
      double.dropSubscriptions(how);
      await store.append('job-1', 1, newEvents(2));
      await until(4);
      expect(seen).toEqual(await store.readStream('job-1'));
    });
  }

  testOnDouble('dropped behind a checkpoint loses nothing', async () => {
    await store.append('job-1', NO_STREAM, newEvents(50));
    double.dropNextSubscriptionAfter(7);
    const { seen, until } = follow();
    await until(50);
    expect(seen).toEqual(await store.readStream('job-1'));
  });

  testOnDouble(
    'says so when the server comes back with an older log, even one that has grown again',
    async () => {
      await store.append('job-1', NO_STREAM, newEvents(1));
      const { length } = double.log.records;
      await store.append('job-1', 0, newEvents(1));
      const subscription = store.subscribe(undefined, new AbortController().signal);
      const batches = subscription[Symbol.asyncIterator]();
      for (let seen = 0; seen < 2;) seen += (await batches.next()).value.length;
      await double.restoreTo(length);
      await waitFor(() => store.head());
      await store.append('job-1', 0, newEvents(3));
      await expect(batches.next()).rejects.toThrow(LogReplaced);
    },
  );

  testOnDouble('leaves the server when its reader stops', async () => {
    await store.append('job-1', NO_STREAM, newEvents(1));
    for await (const batch of store.subscribe(undefined, new AbortController().signal)) {
      expect([batch.length, double.subscriptions.size]).toEqual([1, 1]);
      break;
    }
    await waitFor(() => double.subscriptions.size === 0);
  });

  test('ends at the close, which finishes running appends and refuses later calls', async () => {
    const { ended } = follow();
    await Promise.all([store.append('job-1', NO_STREAM, newEvents(1)), store.close(), ended]);
    await expect(store.head()).rejects.toMatchObject(unavailable);
    expect(await open(server.url).readStream('job-1')).toHaveLength(1);
  });
});

testOnDouble('a read that is cut short is never taken for the whole stream', async () => {
  const events = newEvents(5);
  await store.append('job-1', NO_STREAM, events);
  double.cutNextReadAfter(2);
  expect(await store.readStream('job-1')).toMatchObject(events);
});

testOnDouble('a hung server is unavailable, logged once, and service resumes', async () => {
  const early = follow();
  await store.append('job-1', NO_STREAM, newEvents(1));
  await early.until(1);
  const release = double.hang();
  const late = follow();
  const results = await Promise.allSettled([
    ...newEvents(30).map((event) => store.append('job-1', 0, [event])),
    store.readStream('job-1'),
    store.readAll(undefined, 1),
    store.head(),
  ]);
  for (const { reason } of results) expect(reason).toMatchObject(unavailable);
  expect(log.warn).toHaveBeenCalledTimes(1);
  release();
  await store.append('job-1', 0, newEvents(1));
  await Promise.all([early.until(2), late.until(2)]);
  expect([early.seen, late.seen]).toEqual(Array(2).fill(await store.readStream('job-1')));
  expect(log.info).toHaveBeenCalledTimes(1);
});

testOnDouble('a server that starts after us is found', async () => {
  await double.stop();
  await expect(store.head()).rejects.toMatchObject(unavailable);
  await double.start();
  await waitFor(() => store.append('job-1', NO_STREAM, []).then(() => true));
});

describe('a shared server', () => {
  testOnDouble("keeps each prefix's streams apart", async () => {
    const stores = [store, ...['a', 'a-b'].map((n) => open(withStreamPrefix(server.url, n)))];
    const events = newEvents(3);
    for (const [n, one] of stores.entries()) await one.append('users-all', NO_STREAM, [events[n]]);
    double.log.writeForeign('jobs-1');
    for (const [n, one] of stores.entries()) {
      const all = await one.readAll(undefined, 10);
      expect(all).toMatchObject([{ ...events[n], stream: 'users-all' }]);
      expect(await one.head()).toBe(all[0].position);
      const { seen, until } = follow(one);
      await until(1);
      expect(seen).toEqual(all);
    }
  });

  testOnDouble("costs the head one event once others' events have been passed", async () => {
    await store.append('job-1', NO_STREAM, newEvents(1));
    const [{ position }] = await store.readStream('job-1');
    for (let round = 0; round < 2; round++) {
      for (let n = 0; n < 3; n++) double.log.writeForeign('orders-1');
      expect(await store.head()).toBe(position);
    }
    const before = double.eventsRead;
    expect(await store.head()).toBe(position);
    expect(double.eventsRead - before).toBe(1);
    await store.append('job-1', 0, newEvents(1));
    double.log.writeForeign('orders-1');
    expect(await store.head()).toBe((await store.readStream('job-1'))[1].position);
  });

  testOnDouble("stops at another application's event under one of our names", async () => {
    double.log.writeForeign('picture-7');
    const cause = /picture-7 was not written by ImageBundle.*streamPrefix/;
    await expect(store.readAll(undefined, 10)).rejects.toThrow(cause);
    await expect(follow().ended).rejects.toThrow(cause);
  });
});

describe('moving a log here', () => {
  test('event by event can be repeated from the start', async () => {
    const events = newEvents(6);
    for (const count of [4, 6, 6]) {
      for (let n = 0; n < count; n++) await store.append(`job-${n % 2}`, (n >> 1) - 1, [events[n]]);
    }
    expect(await store.readAll(undefined, 10)).toMatchObject(events);
  });

  test("finds nothing at another log's position", async () => {
    await store.append('job-1', NO_STREAM, newEvents(2));
    const [{ position }] = await store.readStream('job-1');
    const inside = position.replace(/\d+/g, (n) => String(BigInt(n) + 1n).padStart(20, '0'));
    expect(await store.readAll('0000000000000001', 1)).toEqual([]);
    expect(await store.readAll(inside, 1)).toEqual([]);
  });
});

test.each([
  '',
  'http://ann:s3cret@127.0.0.1:2113',
  'esdb://ann:s3cret@',
  'esdb://ann:s3cret',
  'esdb://ann:s3cret%@127.0.0.1',
  'esdb://ann:x@s3cret@127.0.0.1',
  'esdb://ann:x?s3cret@127.0.0.1',
  'esdb://ann:s3cret@127.0.0.1:99999',
  'esdb://ann:s3cret@127.0.0.1?tls=maybe',
  'esdb://ann:s3cret@127.0.0.1?tlsCAFile=missing.pem',
  'esdb://ann:s3cret@127.0.0.1?throwOnAppendFailure=false',
  'esdb://ann:s3cret@127.0.0.1?streamPrefix=',
  'esdb://ann:s3cret@127.0.0.1?streamPrefix=$a',
  'esdb://ann:s3cret@127.0.0.1?streamPrefix=job-a',
])('the URL "%s" is refused without its password', (url) => {
  expect(() => open(url)).toThrow(
    expect.objectContaining({
      name: 'StartupError',
      message: expect.stringMatching(/^IMAGEBUNDLE_EVENTSTORE_URL (?!.*s3cret)/s),
    }),
  );
});

test.each([
  ['kurrentdb://ann:kdb@127.0.0.1:2113?tls=false', 'esdb://ann:kdb@127.0.0.1:2113?tls=false'],
  ['kurrentdb+discover://127.0.0.1:2113', 'esdb+discover://127.0.0.1:2113'],
  ['kurrent://127.0.0.1:2113', 'esdb://127.0.0.1:2113'],
])('%s is given to the client as %s', (url, given) => {
  expect(parseEventStoreUrl(url).connectionString).toBe(given);
});
