import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { SqliteFile, isSqliteFault } from '../stores/sqlite/file';

/** The main file comes last: a new one must never meet the old one's log. */
const SUFFIXES = ['-wal', '-shm', '-journal', ''];

/**
 * The server makes its tables only in a new file, one by one, so a first start that is cut short
 * leaves a file that never gets the rest. Such a file stays marked as new, and is made again.
 * Returns what to call once the server is ready.
 */
export function guardFirstStart(file: string): () => void {
  const marker = `${file}.new`;
  if (existsSync(marker) || !existsSync(file)) {
    writeFileSync(marker, '');
    for (const suffix of SUFFIXES) rmSync(file + suffix, { force: true });
  }
  return () => rmSync(marker, { force: true });
}

/** Whether a line of the server's output blames its file. */
export function reportsCorruption(line: string): boolean {
  return /database disk image is malformed|file is not a database|malformed database schema/.test(
    line,
  );
}

/**
 * Whether the file is why the server failed. Checking reads all of it, so this is for after a
 * failure, not for every start.
 */
export function isDamaged(file: string, serverErrors: string[]): boolean {
  if (!existsSync(file)) return false;
  // An emptied file passes SQLite's own check.
  if (serverErrors.some((line) => line.includes('no such table'))) return true;
  if (!serverErrors.some(reportsCorruption)) return false;
  try {
    const database = new SqliteFile(file, { mode: 'ro' });
    try {
      return database.pragma('integrity_check(1)') !== 'ok';
    } finally {
      database.close();
    }
  } catch (error) {
    return isSqliteFault(error, 'corrupt');
  }
}

/** Returns the file's new path. */
export function moveAside(file: string): string {
  const aside = `${file}.corrupt-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  for (const suffix of SUFFIXES) {
    if (existsSync(file + suffix)) renameSync(file + suffix, aside + suffix);
  }
  return aside;
}
