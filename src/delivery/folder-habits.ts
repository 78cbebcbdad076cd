import { LRUCache } from 'lru-cache';

/** Outlasts a stalled attempt and the longest backoff. */
const SETBACK_MS = 1_800_000;
const REAL_NAMES_MS = 3_600_000;

/** What a picture's earlier attempts have met with. */
export interface Setback {
  /** How often its temporary name, or the rename, was refused. */
  refusals: number;
  /** The folder's count of renames when that began. */
  renamesBefore: number;
  /** What the last upload was of, and the name that it was stored under. */
  stored?: { content: string; name: string };
  /** Whether that lies whole under its temporary name. */
  isWaiting?: boolean;
  /** The size that the server gave after a transfer that it had confirmed. */
  shortSize?: number;
  /** Or that it gave none, although it has for other files. */
  hadNoSize?: boolean;
}

/** What we have learnt about one remote folder. */
export class FolderHabits {
  /** Some servers that store in the cloud give 0 for a new file. One right size rules that out. */
  sizes: 'unknown' | 'right' | 'zero' = 'unknown';
  #renames = 0;
  #realNamesUntil = 0;
  readonly #setbacks = new LRUCache<string, Setback>({
    maxSize: 10_000,
    sizeCalculation: () => 1,
    ttl: SETBACK_MS,
    updateAgeOnGet: true,
  });

  get renames(): boolean {
    return this.#renames > 0;
  }

  get wantsRealNames(): boolean {
    return Date.now() < this.#realNamesUntil;
  }

  get known(): boolean {
    return this.renames || this.wantsRealNames;
  }

  /** For the caller to change. It is kept until the picture is `placed`. */
  setbackOf(name: string): Setback {
    const setback = this.#setbacks.get(name) ?? { refusals: 0, renamesBefore: this.#renames };
    this.#setbacks.set(name, setback);
    return setback;
  }

  placed(name: string): void {
    this.#setbacks.delete(name);
  }

  renamed(): void {
    this.#renames += 1;
  }

  /**
   * Not if other pictures have been renamed meanwhile, which puts the fault with this one. We ask
   * again in an hour, unless asking leaves a stray.
   */
  useRealNames({ refusals, renamesBefore }: Setback, leavesStrays: boolean): void {
    if (refusals > 0 && this.#renames > renamesBefore) return;
    this.#renames = 0;
    const until = leavesStrays ? Infinity : Date.now() + REAL_NAMES_MS;
    this.#realNamesUntil = Math.max(this.#realNamesUntil, until);
  }
}
