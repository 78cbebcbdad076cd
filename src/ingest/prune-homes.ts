import { createReadStream, type Stats } from 'node:fs';
import { lstat, readdir, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '../common/errors';
import { DAY_MS } from '../common/time';
import { hasJpegName } from '../domain/uploads/jpeg-name';
import { JpegStructure } from '../jpeg/structure';

/** However short the retention, a client has this long to resume or rename a file. */
const GRACE_MS = DAY_MS;
const ABANDONED_AFTER_MS = 7 * DAY_MS;

interface Retention {
  allMs: number;
  /** From this age a picture goes as soon as its job's original has, which frees its space. */
  unsentMs: number;
}

/**
 * Removes old files from every home, and cut pictures that nobody resumed.
 * A job's original is another link to the file, so it is never affected.
 */
export async function pruneHomes(
  dataDir: string,
  now: number,
  retention: Retention,
  signal: AbortSignal,
): Promise<void> {
  for await (const path of filesIn(join(dataDir, 'homes'))) {
    if (signal.aborted) return;
    await pruneFile(path, now, retention).catch(unlessMissing);
  }
}

/** Folders are left standing: a camera may be in one. */
async function* filesIn(folder: string): AsyncGenerator<string> {
  for (const entry of (await readdir(folder, { withFileTypes: true }).catch(unlessMissing)) ?? []) {
    if (entry.isDirectory()) yield* filesIn(join(folder, entry.name));
    else if (entry.isFile()) yield join(folder, entry.name);
  }
}

async function pruneFile(path: string, now: number, retention: Retention): Promise<void> {
  const stats = await lstat(path);
  // Not mtime, which clients set. Some file systems keep no time of birth.
  const age = now - (stats.birthtimeMs || stats.ctimeMs);
  // A new upload may have taken the name meanwhile.
  if ((await isDue(path, stats, age, retention)) && (await lstat(path)).ino === stats.ino)
    await unlink(path);
}

async function isDue(
  path: string,
  stats: Stats,
  age: number,
  { allMs, unsentMs }: Retention,
): Promise<boolean> {
  if (age > allMs && age > GRACE_MS) return true;
  const isOld = age > allMs || (age > unsentMs && stats.nlink === 1);
  const goesIfWhole = isOld && hasJpegName(path);
  const goesIfCut = age > ABANDONED_AFTER_MS;
  if (goesIfWhole === goesIfCut) return goesIfWhole;
  return (await isCutShort(path, stats)) ? goesIfCut : goesIfWhole;
}

async function isCutShort(path: string, { nlink }: Stats): Promise<boolean> {
  const isOriginal = nlink > 1;
  if (isOriginal) return false;
  const structure = new JpegStructure();
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    structure.push(chunk);
    if (structure.verdict.kind !== 'cut') return false;
  }
  return structure.trailerAt === undefined;
}
