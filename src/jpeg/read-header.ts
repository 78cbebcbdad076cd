import { open } from 'node:fs/promises';
import type { Content } from '../common/content';
import { parseHeader, type Header } from './segments';

const FIRST_READ_BYTES = 128 * 1024;
/** With its length. It is what follows a whole header. */
const SCAN_MARKER_BYTES = 4;
const MAX_HEADER_BYTES = 32 * 1024 * 1024;

/** Reads no further into the file than its segments go. */
export async function readHeader(source: string | Content): Promise<Header> {
  const { path, head, start = 0 }: Content = typeof source === 'string' ? { path: source } : source;
  const file = await open(path);
  try {
    for (let length = head ? SCAN_MARKER_BYTES : FIRST_READ_BYTES; ; length *= 4) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, start);
      const bytes = buffer.subarray(0, bytesRead);
      const header = parseHeader(head ? Buffer.concat([head, bytes]) : bytes);
      if (header.state !== 'cut' || bytesRead < length || length >= MAX_HEADER_BYTES) return header;
    }
  } finally {
    await file.close();
  }
}
