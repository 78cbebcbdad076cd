import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SqliteFile } from '../../../src/stores/sqlite/file';
import { NO_STREAM } from '../../../src/stores/event-store';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { childScripts } from '../../support/child-script';
import { eventStoreContract, newEvent, newEvents } from '../../support/event-store-contract';
import { scratchFolders } from '../../support/scratch';
import { sqliteBackend } from './sqlite-backend';

const newFolder = scratchFolders();
const startScript = childScripts();
const newPath = () => join(newFolder(), 'events.db');

describe('contract', () => {
  eventStoreContract(() => sqliteBackend(openSqliteEventStore, newPath(), 'events'));
});

describe('on SQLite', () => {
  test('once it is closed, its one file holds everything', async () => {
    const [path, copy] = [newPath(), newPath()];
    const store = openSqliteEventStore(path);
    await store.append('job-1', -1, [{ id: crypto.randomUUID(), type: 'A', version: 1, data: {} }]);
    await store.close();
    copyFileSync(path, copy);
    const copied = openSqliteEventStore(copy);
    expect(await copied.readStream('job-1')).toHaveLength(1);
    await copied.close();
  });

  test('a name with a NUL in it is not taken for its first part', async () => {
    const store = openSqliteEventStore(newPath());
    await store.append('job-1', -1, [{ id: crypto.randomUUID(), type: 'A', version: 1, data: {} }]);
    expect(await store.readStream('job-1\0x')).toEqual([]);
    await store.close();
  });

  let path, store;
  beforeEach(() => {
    path = newPath();
    store = openSqliteEventStore(path);
  });
  afterEach(() => {
    jest.useRealTimers();
    return store.close();
  });
  const subscription = () =>
    store.subscribe(undefined, new AbortController().signal)[Symbol.asyncIterator]();

  test('the appends of one turn share a commit', async () => {
    // Each commit adds at least one page to the write-ahead log.
    const walPages = () => statSync(`${path}-wal`).size / 4096;
    const before = walPages();
    await Promise.all(
      newEvents(100).map((event, n) => store.append(`job-${n}`, NO_STREAM, [event])),
    );
    expect(walPages() - before).toBeLessThan(20);
    expect(await store.readAll(undefined, 200)).toHaveLength(100);
  });

  test('events gather for a subscription, until someone asks for the head', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const batches = subscription();
    await store.append('job-0', NO_STREAM, newEvents(1));
    expect((await batches.next()).value).toHaveLength(1);
    const next = batches.next();
    await store.append('job-1', NO_STREAM, newEvents(1));
    await store.append('job-2', NO_STREAM, newEvents(1));
    await store.head();
    expect((await next).value).toHaveLength(2);
  });

  test('an event is stored as it was at the call', async () => {
    const event = newEvent({ caption: 'before' });
    const appended = store.append('job-1', NO_STREAM, [event]);
    event.data.caption = 'after';
    await appended;
    expect(await store.readStream('job-1')).toMatchObject([{ data: { caption: 'before' } }]);
  });

  test('a subscription needs no poll to see our own append, or the close', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const batches = subscription();
    const first = batches.next();
    await store.append('job-1', NO_STREAM, newEvents(1));
    expect((await first).value).toHaveLength(1);
    const second = batches.next();
    await new Promise(setImmediate);
    await store.close();
    expect((await second).done).toBe(true);
  });

  test('closing commits the waiting appends and refuses later ones', async () => {
    await Promise.all([store.append('job-1', NO_STREAM, newEvents(1)), store.close()]);
    await expect(store.append('job-1', 0, newEvents(1))).rejects.toMatchObject({
      code: 'unavailable',
    });
    store = openSqliteEventStore(path);
    expect(await store.readStream('job-1')).toHaveLength(1);
  });

  test('an append that waits for the file holds nothing else up', async () => {
    const other = new SqliteFile(path);
    other.exec('BEGIN IMMEDIATE');
    const appended = store.append('job-1', NO_STREAM, newEvents(1));
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    expect(await store.readStream('job-1')).toEqual([]);
    other.close();
    await appended;
    expect(await store.readStream('job-1')).toHaveLength(1);
  });

  test('a writer that keeps the lock makes appends unavailable, but not reads', async () => {
    const hog = new SqliteFile(path);
    hog.exec('BEGIN IMMEDIATE');
    await expect(store.append('job-1', NO_STREAM, newEvents(1))).rejects.toMatchObject({
      code: 'unavailable',
    });
    expect(await store.head()).toBeUndefined();
    hog.close();
    await store.append('job-1', NO_STREAM, newEvents(1));
  });

  test("another process's appends are seen live, and are whole after it is killed", async () => {
    const first = subscription().next();
    const writer = startScript(`
      const store = require('./dist/src/stores/sqlite/event-store').openSqliteEventStore(${JSON.stringify(path)});
      const event = () => ({ id: crypto.randomUUID(), type: 'Noted', version: 1, data: {} });
      for (let count = 0; ; console.log((count += 3))) {
        await store.append('job-1', count - 1, [event(), event(), event()]);
      }`);
    expect((await first).value[0]).toMatchObject({ stream: 'job-1', revision: 0 });
    await writer.line(20);
    await writer.kill();
    const stored = (await store.readStream('job-1')).length;
    expect(stored).toBeGreaterThanOrEqual(Number(writer.lines.at(-1)));
    expect(stored % 3).toBe(0);
  });
});
