import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, StartupError, systemCodeOf } from '../../common/errors';
import { syncFolder } from '../../common/sync-folder';

export interface Digest {
  size: number;
  sha256: string;
}

type Chunks = AsyncIterable<Buffer | string> | Iterable<Buffer | string>;

const CHUNK_BYTES = 1024 * 1024;

/** Opens the file only when the first chunk is asked for, so that a failure has a listener. */
export async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  yield* createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}

/** Splits at LF alone: readline also splits at U+2028, which JSON leaves unescaped in a caption. */
export async function* linesOf(path: string): AsyncGenerator<string> {
  let rest = '';
  for await (const text of createReadStream(path, 'utf8') as AsyncIterable<string>) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
  if (rest) yield rest;
}

export async function digestOf(
  chunks: Chunks,
  onChunk?: (chunk: Buffer | string) => Promise<void>,
): Promise<Digest> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += Buffer.byteLength(chunk);
    await onChunk?.(chunk);
  }
  return { size, sha256: hash.digest('hex') };
}

/** Writes a private file and syncs it. Its name is durable once its folder is synced too. */
export async function writeDurably(path: string, chunks: Chunks): Promise<Digest> {
  const explain = (cause: unknown): never => {
    throw new StartupError(`Cannot write ${path}: ${messageOf(cause)}`, { cause });
  };
  await mkdir(dirname(path), { recursive: true, mode: 0o700 }).catch(explain);
  const file = await open(path, 'w', 0o600).catch(explain);
  try {
    const digest = await digestOf(chunks, (chunk) => file.writeFile(chunk).catch(explain));
    await file.sync().catch(explain);
    return digest;
  } finally {
    await file.close();
  }
}

/** Syncs the folder and every folder in it. */
export async function syncTree(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== 'lost+found')
      await syncTree(join(folder, entry.name));
  }
  await syncFolder(folder);
}

/** None for a missing folder. A fresh file system's `lost+found` does not count. */
export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => name !== 'lost+found').sort();
  } catch (cause) {
    if (systemCodeOf(cause) === 'ENOENT') return [];
    throw new StartupError(`Cannot use ${folder} as a folder: ${messageOf(cause)}`, { cause });
  }
}
