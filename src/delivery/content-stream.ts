import { open, type FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { BLOCK_BYTES } from './blocks';
import type { LocalFile } from './local-file';

/** Progress is seen a chunk at a time, so a larger one would make a slow link look stalled. */
const CHUNK_BYTES = BLOCK_BYTES / 4;

/**
 * Streams a picture, from memory if it is there. Otherwise its blocks are used again if the reader
 * can say how many of the bytes it took it still needs.
 */
export class ContentStream extends Readable {
  bytesRead = 0;
  readonly #lent: { block: Buffer; end: number }[] = [];
  #position: number;
  #file: FileHandle | undefined;

  constructor(
    private readonly source: LocalFile,
    private readonly bytesInUse?: () => number,
  ) {
    super({ highWaterMark: CHUNK_BYTES });
    this.#position = source.start ?? 0;
  }

  /** Takes back the blocks that the reader is done with, given how many bytes it still needs. */
  reclaim(bytesInUse: number): void {
    const done = this.bytesRead - this.readableLength - bytesInUse;
    const count = this.#lent.filter(({ end }) => end <= done).length;
    for (const { block } of this.#lent.splice(0, count)) this.source.blocks.giveBack(block);
  }

  override _read(): void {
    const { head, loaded, size } = this.source;
    if (head?.length && this.bytesRead === 0) {
      this.bytesRead = head.length;
      this.push(head);
    } else if (loaded) {
      const block = loaded[Math.floor(this.#position / BLOCK_BYTES)] ?? Buffer.alloc(0);
      this.#handOut(
        block.subarray(this.#position % BLOCK_BYTES).subarray(0, size - this.bytesRead),
      );
    } else {
      this.#readBlock().catch((error: unknown) => this.destroy(error as Error));
    }
  }

  override _construct(done: (error?: Error) => void): void {
    if (this.source.loaded) {
      done();
      return;
    }
    open(this.source.path).then((file) => {
      this.#file = file;
      done();
    }, done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    Promise.resolve(this.#file?.close()).then(() => done(error), done);
  }

  async #readBlock(): Promise<void> {
    if (this.bytesInUse) this.reclaim(this.bytesInUse());
    const block = this.source.blocks.take();
    const { bytesRead = 0 } = (await this.#file?.read(block, 0, BLOCK_BYTES, this.#position)) ?? {};
    if (this.bytesInUse) this.#lent.push({ block, end: this.bytesRead + bytesRead });
    this.#handOut(block.subarray(0, bytesRead));
  }

  #handOut(bytes: Buffer): void {
    this.#position += bytes.length;
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES);
      this.bytesRead += chunk.length;
      this.push(chunk);
    }
    if (bytes.length === 0) this.push(null);
  }
}
