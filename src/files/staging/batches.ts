import { finished, type Readable } from 'node:stream';

export const BATCH_BYTES = 2 * 1024 * 1024;
/** So that a slow upload holds little memory. */
const LONGEST_WAIT_MS = 50;

/**
 * Reads a stream in batches of chunks, as a trip to the disk costs about the same whatever its
 * size. The next batch gathers while the caller works. Leaving early pauses the stream and keeps
 * it open.
 */
export class Batches {
  /** Why the stream ended early. The batches hold all that came before. */
  failure: Error | undefined;
  #chunks: Buffer[] = [];
  #bytes = 0;
  #hasEnded = false;
  #wait: NodeJS.Timeout | undefined;
  #isDue = false;
  #wake = (): void => undefined;
  #isBusy = false;
  #whenBatchEnds: (() => void)[] = [];

  constructor(private readonly source: Readable) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer[]> {
    const { source } = this;
    const unwatch = finished(source, { writable: false }, (error) => {
      this.failure = error ?? undefined;
      this.#hasEnded = true;
      this.#markDue();
    });
    source.on('data', this.#gather);
    try {
      while (!this.#hasEnded || this.#chunks.length > 0) {
        if (!this.#isDue && !this.#hasEnded) {
          await new Promise<void>((resolve) => {
            this.#wake = resolve;
            source.resume();
          });
        }
        const batch = this.#chunks;
        clearTimeout(this.#wait);
        [this.#chunks, this.#bytes, this.#isDue] = [[], 0, false];
        source.resume();
        this.#isBusy = true;
        if (batch.length > 0) yield batch;
        this.#endBatch();
      }
    } finally {
      this.#chunks = [];
      this.#endBatch();
      clearTimeout(this.#wait);
      source.off('data', this.#gather).pause();
      // An unfinished stream stays watched, or a later error would have no listener.
      if (this.#hasEnded) unwatch();
    }
  }

  /** Resolves when the caller has dealt with all that has come by now, or has left. */
  async handled(): Promise<void> {
    const batchEnd = (): Promise<void> => new Promise((end) => this.#whenBatchEnds.push(end));
    if (this.#isBusy) await batchEnd();
    if (this.#isBusy || this.#chunks.length > 0) await batchEnd();
  }

  #endBatch(): void {
    this.#isBusy = false;
    for (const end of this.#whenBatchEnds.splice(0)) end();
  }

  readonly #gather = (chunk: Buffer): void => {
    if (this.#chunks.push(chunk) === 1)
      this.#wait = setTimeout(() => this.#markDue(), LONGEST_WAIT_MS);
    this.#bytes += chunk.length;
    if (this.#bytes < BATCH_BYTES) return;
    this.source.pause();
    this.#markDue();
  };

  #markDue(): void {
    this.#isDue = true;
    this.#wake();
  }
}
