/** Each read is a trip to the thread pool. */
export const BLOCK_BYTES = 1024 * 1024;
const KEPT_BLOCKS = 24;

/** Buffers to use again. Allocating and collecting new ones costs more than sending their bytes. */
export class Blocks {
  readonly #spare: Buffer[] = [];

  take(): Buffer {
    return this.#spare.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
  }

  giveBack(block: Buffer): void {
    if (this.#spare.length < KEPT_BLOCKS) this.#spare.push(block);
  }
}
