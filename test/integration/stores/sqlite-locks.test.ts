import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SqliteFile } from '../../../src/stores/sqlite/file';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { put } from '../../support/document-store-contract';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();

test("a write to the read models waits for another process's lock without holding the thread", async () => {
  const path = join(newFolder(), 'read-models.db');
  const store = openSqliteDocumentStore(path);
  const other = new SqliteFile(path);
  other.exec('BEGIN IMMEDIATE');
  const written = store.write([put('a')]);
  // A write that held the thread would have failed by now, as nothing could end the lock.
  await nextTurn();
  expect(await store.count('jobs', {})).toBe(0);
  other.exec('COMMIT');
  other.close();
  await written;
  expect(await store.count('jobs', {})).toBe(1);
  await store.close();
});
