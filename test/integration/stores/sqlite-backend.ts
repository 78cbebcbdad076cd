import { SqliteFile } from '../../../src/stores/sqlite/file';

export function withDatabase(path, work) {
  const database = new SqliteFile(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** A file has no server to stop, so the outage is its main table going missing for a while. */
export function sqliteBackend(openStore, path, table) {
  const rename = (from, to) =>
    withDatabase(path, (db) => db.exec(`ALTER TABLE ${from} RENAME TO ${to}`));
  return {
    connect: () => openStore(path),
    interrupt() {
      rename(table, 'away');
      return () => rename('away', table);
    },
  };
}

/** Notes the SQL of each statement that is prepared. */
export function recordingConnection(path, statements) {
  const database = new SqliteFile(path);
  const prepare = database.prepare.bind(database);
  return Object.assign(database, { prepare: (sql) => (statements.push(sql), prepare(sql)) });
}
