import { open, type FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { BLOCK_BYTES } from './file-cache';
import type { LocalFile } from './local-file';

/** Progress is seen a chunk at a time, so a larger one would make a slow link look stalled. */
const CHUNK_BYTES = BLOCK_BYTES / 4;

/** Streams a picture, from memory if it is there. */
export class ContentStream extends Readable {
  bytesRead = 0;
  #position: number;
  #file: FileHandle | undefined;

  constructor(private readonly source: LocalFile) {
    super({ highWaterMark: CHUNK_BYTES });
    this.#position = source.start ?? 0;
  }

  override _read(): void {
    const { head, loaded, size } = this.source;
    this.source.onProgress?.();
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
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    const { bytesRead = 0 } = (await this.#file?.read(block, 0, BLOCK_BYTES, this.#position)) ?? {};
    this.#handOut(block.subarray(0, bytesRead));
  }

  #handOut(bytes: Buffer): void {
    this.#position += bytes.length;
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES);
      this.bytesRead += chunk.length;
      if (this.bytesRead === this.source.size) this.source.onLastByte?.();
      this.push(chunk);
    }
    if (bytes.length === 0) this.push(null);
  }
}
