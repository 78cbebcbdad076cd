import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { v7 as timeOrderedId } from 'uuid';
import { now } from '../../common/time';
import type { Streams } from '../log/streams';

/** Well within the time for which an idle connection is kept. */
const REMINDER_MS = 20_000;
/** In a burst the connections are open anyway. */
const LEAST_GAP_MS = { here: 1000, elsewhere: 10_000 };

/** Tells the workers which bundles have a picture coming in. It is only a hint, so it may be lost. */
export class IncomingPictures {
  readonly #recent = new LRUCache<number, true>({ max: 10_000, ttl: LEAST_GAP_MS.here });
  #worker: ((bundleId: number) => void) | undefined;

  constructor(private readonly deps: { streams: Streams; log: Logger }) {}

  /** For a worker in this process. Without one the word goes through the log. */
  tell(worker: (bundleId: number) => void): void {
    this.#worker = worker;
  }

  /** Gives the function to call when the upload has ended. */
  expect(bundleId: number): () => void {
    this.#announce(bundleId);
    const reminder = setInterval(() => this.#announce(bundleId), REMINDER_MS).unref();
    return () => clearInterval(reminder);
  }

  #announce(bundleId: number): void {
    if (this.#recent.has(bundleId)) return;
    this.#recent.set(bundleId, true, { ttl: LEAST_GAP_MS[this.#worker ? 'here' : 'elsewhere'] });
    if (this.#worker) {
      this.#worker(bundleId);
      return;
    }
    const { streams, log } = this.deps;
    const uploadId = timeOrderedId();
    streams.uploads
      .execute(uploadId, () => [{ type: 'UploadBegan', at: now(), uploadId, bundleId }])
      .catch((error: unknown) => log.debug({ err: error, bundleId }, 'Could not tell the workers'));
  }
}
