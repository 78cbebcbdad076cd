import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { AppError, notFound } from '../../common/errors';
import type { JobView } from '../../domain/jobs/schemas';
import type { Actor } from '../../domain/users/actor';
import type { EventStore, Position } from '../../stores/event-store';
import type { BundleQueries } from '../bundles/queries';
import { eventsByKey, JOB_STREAM } from '../log/streams';
import type { JobQueries } from './queries';

const REMEMBERED_JOBS = 1000;

/** Rejects once the watcher's token has ended. */
type CurrentActor = () => Promise<Actor>;

/**
 * Jobs as they change, whichever process changes them. A watcher is a place in the log that moves
 * when it is asked for more, so nothing queues up behind a slow one.
 */
export class JobUpdates {
  constructor(
    private readonly events: EventStore,
    private readonly jobs: JobQueries,
    private readonly bundles: BundleQueries,
  ) {}

  async watch(
    currentActor: CurrentActor,
    bundleId: number | undefined,
  ): Promise<AsyncIterableIterator<JobView>> {
    const head = await this.events.head();
    await this.#requireAccess(await currentActor(), bundleId);
    const stopping = new AbortController();
    const updates = this.#follow(head, currentActor, bundleId, stopping.signal);
    const iterator: AsyncIterableIterator<JobView> = {
      next: () => updates.next(),
      // A generator's own return() would wait for the next event.
      return() {
        stopping.abort();
        return updates.return();
      },
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  async *#follow(
    head: Position | undefined,
    currentActor: CurrentActor,
    bundleId: number | undefined,
    signal: AbortSignal,
  ): AsyncGenerator<JobView, void> {
    const lastSent = new LRUCache<string, string>({ max: REMEMBERED_JOBS });
    for await (const batch of this.events.subscribe(head, signal)) {
      if (batch.some(({ stream }) => !stream.startsWith(JOB_STREAM)))
        await this.#requireAccess(await currentActor(), bundleId);
      for (const id of eventsByKey(batch, JOB_STREAM).keys()) {
        if (signal.aborted) return;
        const job = await this.jobs.get(await currentActor(), id).catch(unlessHidden);
        if (!job || (bundleId !== undefined && job.bundle_id !== bundleId)) continue;
        const digest = createHash('sha256').update(JSON.stringify(job)).digest('base64');
        if (lastSent.get(id) === digest) continue;
        lastSent.set(id, digest);
        yield job;
      }
    }
  }

  async #requireAccess(actor: Actor, bundleId: number | undefined): Promise<void> {
    if (bundleId !== undefined && !(await this.bundles.showsJobs(actor, bundleId)))
      throw notFound('Bundle', bundleId);
  }
}

function unlessHidden(error: unknown): undefined {
  if (error instanceof AppError && error.code === 'not_found') return undefined;
  throw error;
}
