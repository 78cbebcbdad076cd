import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import type { Content } from './content';

const CHUNK_BYTES = 1024 * 1024;

export async function sizeOf({ head, path, start = 0 }: Content): Promise<number> {
  return (head?.length ?? 0) + (await stat(path)).size - start;
}

export async function* bytesOf({ head, path, start }: Content): AsyncGenerator<Buffer> {
  if (head) yield head;
  yield* createReadStream(path, { start, highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}

export async function save(content: Content, path: string): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  try {
    for await (const chunk of bytesOf(content)) await file.writeFile(chunk);
    // A copy that is renamed into place must not be found short after a power cut.
    await file.datasync();
  } finally {
    await file.close();
  }
}
