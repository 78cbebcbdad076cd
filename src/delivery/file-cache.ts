import type { Stats } from 'node:fs';
import { open } from 'node:fs/promises';

export const BLOCK_BYTES = 1024 * 1024;
const CACHED_BLOCKS = 64;

interface CachedFile {
  blocks: Buffer[];
  /** Rejects if the file could not be read whole. */
  read: Promise<void>;
  borrowers: number;
  /** A transfer that failed may have left a write pending on these blocks. */
  isReusable: boolean;
}

export interface Loan {
  /** The whole file. The last one may have room to spare. */
  blocks: readonly Buffer[];
  /** Call once. `isDone` says that nothing will read the blocks any more. */
  end(isDone: boolean): void;
}

/**
 * The files sent lately, in memory, so that a picture is read once for all its destinations. Its
 * blocks are used again, as new ones for each picture cost about a sixth of the throughput.
 */
export class FileCache {
  /** The one lent longest ago comes first. */
  readonly #files = new Map<string, CachedFile>();
  readonly #spareBlocks: Buffer[] = [];
  #room: number;

  constructor(private readonly capacity = CACHED_BLOCKS) {
    this.#room = capacity;
  }

  /** Undefined if the file is too large, or transfers under way leave no room for it. */
  async lend(path: string, { ino, size, mtimeMs }: Stats): Promise<Loan | undefined> {
    const key = JSON.stringify([path, ino, size, mtimeMs]);
    const file = this.#files.get(key) ?? this.#add(path, size);
    if (!file) return undefined;
    this.#files.delete(key);
    this.#files.set(key, file);
    file.borrowers++;
    try {
      await file.read;
    } catch (error) {
      if (this.#files.get(key) === file) this.#remove(key, file);
      throw error;
    }
    return {
      blocks: file.blocks,
      end(isDone) {
        file.borrowers--;
        file.isReusable &&= isDone;
      },
    };
  }

  #add(path: string, size: number): CachedFile | undefined {
    const count = Math.ceil(size / BLOCK_BYTES);
    if (count === 0 || count > this.capacity / 2) return undefined;
    for (const [key, file] of this.#files) {
      if (this.#room >= count) break;
      if (file.borrowers === 0) this.#remove(key, file);
    }
    if (this.#room < count) return undefined;
    this.#room -= count;
    const blocks = Array.from(
      { length: count },
      () => this.#spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES),
    );
    return { blocks, read: readInto(blocks, path, size), borrowers: 0, isReusable: true };
  }

  #remove(key: string, { blocks, isReusable }: CachedFile): void {
    this.#files.delete(key);
    this.#room += blocks.length;
    if (isReusable) this.#spareBlocks.push(...blocks);
  }
}

async function readInto(blocks: Buffer[], path: string, size: number): Promise<void> {
  const file = await open(path);
  try {
    for (let at = 0; at < size;) {
      const [first, ...rest] = blocks.slice(Math.floor(at / BLOCK_BYTES));
      const room = first ? [first.subarray(at % BLOCK_BYTES), ...rest] : [];
      const { bytesRead } = await file.readv(room, at);
      if (bytesRead === 0) throw new Error('it is cut short');
      at += bytesRead;
    }
  } finally {
    await file.close();
  }
}
