import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const SWEEP_EVERY_BYTES = 12 * 1024 * 1024;

/**
 * Frees the buffers that uploads have passed through. V8 does not count them towards a minor
 * collection, so it lets 64 MB pile up and then marks the whole heap, which costs far more.
 */
export class ChunkSweeper {
  readonly #collect: (options: { type: 'minor' }) => void;
  #bytes = 0;

  constructor() {
    setFlagsFromString('--expose-gc');
    this.#collect = runInNewContext('gc') as (options: { type: 'minor' }) => void;
  }

  count(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes < SWEEP_EVERY_BYTES) return;
    this.#bytes = 0;
    this.#collect({ type: 'minor' });
  }
}
