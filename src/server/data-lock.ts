import { join } from 'node:path';
import { messageOf, StartupError } from '../common/errors';
import { SqliteFile, isSqliteFault } from '../stores/sqlite/file';
import { ensurePrivateFile } from '../stores/sqlite/database';

export interface DataLock {
  release(): void;
}

/** Long enough to settle two starts at the same instant, which would otherwise both be refused. */
const CONTENTION_MS = 250;

/**
 * Holds the folder through SQLite's file lock, which the kernel drops however the process ends.
 * Nothing else in this process may open the lock file: closing it would drop the lock too.
 */
export function lockDataDir(dir: string): DataLock {
  const path = join(dir, 'lock');
  let database: SqliteFile | undefined;
  try {
    ensurePrivateFile(path);
    database = new SqliteFile(path, { timeoutMs: CONTENTION_MS });
    database.pragma('journal_mode = MEMORY');
    database.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    database?.close();
    throw new StartupError(
      isSqliteFault(error, 'busy')
        ? `The data folder ${dir} is in use by another ImageBundle; stop that one or set IMAGEBUNDLE_DATA_DIR`
        : `Cannot lock the data folder ${dir} (IMAGEBUNDLE_DATA_DIR): ${messageOf(error)}`,
      { cause: error },
    );
  }
  const release = (): void => {
    process.off('exit', release);
    database.close();
  };
  // Also keeps the connection from the garbage collector if the caller drops the lock.
  process.on('exit', release);
  return { release };
}
