import { LRUCache } from 'lru-cache';
import { networkOf, Throttled } from '../users/throttle';

const MOST_GUESSES = 30;
const REMEMBERED_MS = 300_000;
const TOKEN_START = 64;

/** Counts wrong links by where they come from. An old one that is opened again and again counts once. */
export class Guesses {
  readonly #tokens = new LRUCache<string, Set<string>>({ max: 10_000, ttl: REMEMBERED_MS });

  /** Throws `throttled` once there have been too many. */
  count(address: string, token: string): void {
    const network = networkOf(address);
    const tokens = this.#tokens.get(network) ?? new Set<string>();
    if (tokens.size >= MOST_GUESSES)
      throw new Throttled(Math.ceil(this.#tokens.getRemainingTTL(network) / 1000), 'wrong links');
    this.#tokens.set(network, tokens.add(token.slice(0, TOKEN_START)));
  }
}
