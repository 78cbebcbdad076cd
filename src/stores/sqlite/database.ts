import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { AppError, messageOf, StartupError, systemCodeOf } from '../../common/errors';
import { SqliteFile, isSqliteFault } from './file';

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

export function openDatabase(path: string, kind: DatabaseKind): SqliteFile {
  let database: SqliteFile | undefined;
  try {
    ensurePrivateFile(path);
    database = new SqliteFile(path, { timeoutMs: BUSY_TIMEOUT_MS });
    const version = schemaVersion(database, kind);
    database.pragma('journal_mode = WAL');
    configure(database, kind);
    if (version < kind.migrations.length) migrate(database, kind);
    return database;
  } catch (error) {
    database?.close();
    const remedy = isSqliteFault(error, 'corrupt') ? `. ${kind.remedy}` : '';
    throw new StartupError(`Cannot open the ${kind.name} ${path}: ${messageOf(error)}${remedy}`, {
      cause: error,
    });
  }
}

/** A further connection to a file that this process has open. */
export function connect(path: string, kind: DatabaseKind): SqliteFile {
  const database = new SqliteFile(path, { timeoutMs: BUSY_TIMEOUT_MS });
  configure(database, kind);
  return database;
}

function configure(database: SqliteFile, kind: DatabaseKind): void {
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

/** Whether a failure of `attempt` was another process's lock. */
export function isBusy(error: unknown): boolean {
  return error instanceof AppError && isSqliteFault(error.cause, 'busy');
}

function schemaVersion(database: SqliteFile, kind: DatabaseKind): number {
  const version = Number(database.pragma('user_version'));
  if (version > kind.migrations.length) {
    throw new Error(
      `a newer ImageBundle wrote it (schema ${version}; this one knows ${kind.migrations.length}). Upgrade ImageBundle`,
    );
  }
  return version;
}

function migrate(database: SqliteFile, kind: DatabaseKind): void {
  database.transaction('immediate', () => {
    // Read again under the write lock, as another process may have just migrated.
    for (const step of kind.migrations.slice(schemaVersion(database, kind))) database.exec(step);
    database.pragma(`user_version = ${kind.migrations.length}`);
  });
}

/** Runs synchronous database work, turning SQLite's failures into those that the ports promise. */
export function attempt<Result>(
  database: SqliteFile,
  kind: DatabaseKind,
  work: () => Result,
): Promise<Result> {
  return new Promise((resolve) => {
    if (!database.isOpen) throw new AppError('unavailable', `The ${kind.name} is closed`);
    try {
      resolve(work());
    } catch (cause) {
      throw storeFailure(kind, cause);
    }
  });
}

/** SQLite's errors as the ports promise them, and any other as it is. */
export function storeFailure(kind: DatabaseKind, cause: unknown): unknown {
  if (isSqliteFault(cause, 'full'))
    return new AppError('disk_full', `The disk that holds the ${kind.name} is full`, { cause });
  return isSqliteFault(cause, 'any') ? unavailable(kind, cause) : cause;
}

export function unavailable(kind: DatabaseKind, cause: unknown): AppError {
  return new AppError('unavailable', `The ${kind.name} is unavailable: ${messageOf(cause)}`, {
    cause,
  });
}
