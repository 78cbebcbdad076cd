import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '../../../src/stores/sqlite/database';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { EVENT_LOG } from '../../../src/stores/sqlite/event-table';
import { scratchFolders } from '../../support/scratch';
import { withDatabase } from './sqlite-backend';

const newFolder = scratchFolders();
const startupError = (text) =>
  expect.objectContaining({ name: 'StartupError', message: expect.stringContaining(text) });

describe.each([
  ['event log', openSqliteEventStore, 'Restore it from a backup'],
  ['read model store', openSqliteDocumentStore, 'rebuilt from the event log'],
])('the %s', (_name, open, remedy) => {
  test('makes its folder, and keeps all of its files private', async () => {
    const folder = join(newFolder(), 'new');
    const store = open(join(folder, 'x.db'));
    const modes = readdirSync(folder).map((name) => [
      name,
      statSync(join(folder, name)).mode & 0o777,
    ]);
    await store.close();
    expect(Object.fromEntries(modes)).toEqual({
      'x.db': 0o600,
      'x.db-shm': 0o600,
      'x.db-wal': 0o600,
    });
  });

  test('refuses a file from a newer release', async () => {
    const path = join(newFolder(), 'x.db');
    await open(path).close();
    withDatabase(path, (database) => database.pragma('user_version = 99'));
    expect(() => open(path)).toThrow(startupError(`${path}: a newer ImageBundle wrote it`));
  });

  test('says what to do about a damaged file, and leaves it as it is', () => {
    const path = join(newFolder(), 'x.db');
    const garbage = 'garbage '.repeat(1000);
    writeFileSync(path, garbage);
    expect(() => open(path)).toThrow(startupError(remedy));
    expect(readFileSync(path, 'utf8')).toBe(garbage);
  });
});

test('the event log syncs every commit, also when reopened', () => {
  const path = join(newFolder(), 'x.db');
  openDatabase(path, EVENT_LOG).close();
  const database = openDatabase(path, EVENT_LOG);
  expect(database.pragma('journal_mode')).toBe('wal');
  expect(database.pragma('synchronous')).toBe(2);
  database.close();
});

test('an older file gets only the migrations that it lacks', () => {
  const path = join(newFolder(), 'x.db');
  openDatabase(path, EVENT_LOG).close();
  const migrations = [...EVENT_LOG.migrations, 'CREATE TABLE added (x)'];
  const database = openDatabase(path, { ...EVENT_LOG, migrations });
  expect(database.pragma('user_version')).toBe(migrations.length);
  expect(database.prepare('SELECT * FROM added, events').all()).toEqual([]);
  database.close();
});
