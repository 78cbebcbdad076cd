import { createHash } from 'node:crypto';
import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';
import { AppError } from '../../common/errors';
import { KeyedMutex } from '../../common/keyed-mutex';
import { pause } from '../../common/time';
import { delayMs, refusalMs, withFailure, type Failures } from '../../domain/users/failures';

const REMEMBERED = 50_000;

export class Throttled extends AppError {
  constructor(
    readonly retryAfterSeconds: number,
    what = 'failed logins under this name',
  ) {
    super('throttled', `Too many ${what} from your address. Try again in ${retryAfterSeconds} s.`);
  }
}

interface Clock {
  now(): number;
  pause(ms: number): Promise<void>;
}

/** Slows and then refuses guessing. It counts within this process, and a restart forgets. */
export class LoginThrottle {
  readonly #failures: LRUCache<string, Failures>;
  readonly #mutex = new KeyedMutex();

  constructor(
    private readonly clock: Clock = { now: () => performance.now(), pause },
    remembered = REMEMBERED,
  ) {
    this.#failures = new LRUCache({ max: remembered });
  }

  /**
   * What `isRight` says, unless the attempt is refused. Attempts on one account from one address
   * take turns, so that each of many parallel guesses sees the failures before it.
   */
  attempt(address: string, account: string, isRight: () => Promise<boolean>): Promise<boolean> {
    // Hashed, so that a long name takes no more room than a short one.
    const key = createHash('sha256')
      .update(JSON.stringify([networkOf(address), account]))
      .digest('base64');
    return this.#mutex.run(key, async () => {
      const failures = this.#failures.get(key);
      const refusal = refusalMs(failures, this.clock.now());
      if (refusal > 0) throw new Throttled(Math.ceil(refusal / 1000));
      const delay = delayMs(failures, this.clock.now());
      if (delay > 0) await this.clock.pause(delay);
      const verdict = await isRight();
      if (verdict) this.#failures.delete(key);
      else this.#failures.set(key, withFailure(failures, this.clock.now()));
      return verdict;
    });
  }
}

/** An IPv6 client can pick any address in its /64, and some proxies add the client's port. */
export function networkOf(address: string): string {
  const bare = address.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  if (!ipaddr.isValid(bare)) return bare;
  return ipaddr.process(bare).toByteArray().slice(0, 8).join('.');
}
