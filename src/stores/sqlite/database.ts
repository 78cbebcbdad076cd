import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { AppError, messageOf, StartupError, systemCodeOf } from '../../common/errors';

export interface DatabaseKind {
  /** As messages call it, such as `event log`. */
  name: string;
  synchronous: 'FULL' | 'NORMAL';
  /** Entry N takes the schema from version N to N + 1. Released entries never change. */
  migrations: string[];
  /** What to do about a damaged file. */
  remedy: string;
}

/** Waiting for another process's write blocks the thread, so the wait is short. */
export const BUSY_TIMEOUT_MS = 2000;
const MAX_IDLE_WAL_BYTES = 64 * 1024 * 1024;

export function openDatabase(path: string, kind: DatabaseKind): Database {
  let database: Database | undefined;
  try {
    ensurePrivateFile(path);
    database = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS });
    const version = schemaVersion(database, kind);
    database.pragma('journal_mode = WAL');
    configure(database, kind);
    if (version < kind.migrations.length) migrate(database, kind);
    return database;
  } catch (error) {
    database?.close();
    const remedy = isCorruption(error) ? `. ${kind.remedy}` : '';
    throw new StartupError(`Cannot open the ${kind.name} ${path}: ${messageOf(error)}${remedy}`, {
      cause: error,
    });
  }
}

/** A further connection to a file that this process has open. */
export function connect(path: string, kind: DatabaseKind): Database {
  const database = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS, fileMustExist: true });
  configure(database, kind);
  return database;
}

function configure(database: Database, kind: DatabaseKind): void {
  database.pragma(`synchronous = ${kind.synchronous}`);
  database.pragma(`journal_size_limit = ${MAX_IDLE_WAL_BYTES}`);
  // On macOS a plain fsync leaves the bytes in the drive's cache.
  if (kind.synchronous === 'FULL') database.pragma('fullfsync = ON');
}

/** SQLite gives its -wal and -shm files the mode of the main one. */
export function ensurePrivateFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // Never open an existing file: closing any descriptor drops all of this process's locks on it.
    writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
    chmodSync(path, 0o600);
  }
}

export function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(systemCodeOf(error) ?? '');
}

/** Whether a failure of `attempt` was another process's lock. */
export function isBusy(error: unknown): boolean {
  return error instanceof AppError && /^SQLITE_BUSY/.test(systemCodeOf(error.cause) ?? '');
}

function schemaVersion(database: Database, kind: DatabaseKind): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (version > kind.migrations.length) {
    throw new Error(
      `a newer ImageBundle wrote it (schema ${version}; this one knows ${kind.migrations.length}). Upgrade ImageBundle`,
    );
  }
  return version;
}

function migrate(database: Database, kind: DatabaseKind): void {
  database
    .transaction(() => {
      // Read again under the write lock, as another process may have just migrated.
      for (const step of kind.migrations.slice(schemaVersion(database, kind))) database.exec(step);
      database.pragma(`user_version = ${kind.migrations.length}`);
    })
    .immediate();
}

/** Runs synchronous database work, turning SQLite's failures into those that the ports promise. */
export function attempt<Result>(
  database: Database,
  kind: DatabaseKind,
  work: () => Result,
): Promise<Result> {
  return new Promise((resolve) => {
    if (!database.open) throw new AppError('unavailable', `The ${kind.name} is closed`);
    try {
      resolve(work());
    } catch (cause) {
      throw storeFailure(kind, cause);
    }
  });
}

/** SQLite's errors as the ports promise them, and any other as it is. */
export function storeFailure(kind: DatabaseKind, cause: unknown): unknown {
  const code = systemCodeOf(cause);
  if (code === 'SQLITE_FULL')
    return new AppError('disk_full', `The disk that holds the ${kind.name} is full`, { cause });
  return code?.startsWith('SQLITE_') ? unavailable(kind, cause) : cause;
}

export function unavailable(kind: DatabaseKind, cause: unknown): AppError {
  return new AppError('unavailable', `The ${kind.name} is unavailable: ${messageOf(cause)}`, {
    cause,
  });
}
