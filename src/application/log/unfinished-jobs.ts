import { inGroups } from '../../common/in-groups';
import { isDue, type DistributionStatus } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import { unfinishedPartOf, type UnfinishedJob } from '../../domain/jobs/unfinished';
import type { Bookmark } from '../../files/bookmarks';
import type { EventStore, Position, StoredEvent } from '../../stores/event-store';
import { DurableFollower, type FollowerDependencies } from './durable-follower';
import { eventsByKey, JOB_STREAM, type Streams } from './streams';

/**
 * The jobs that are under way or have something unsent, from the log alone. Its bookmark lists
 * them, so a start reads their streams and not the whole log.
 */
export class UnfinishedJobs {
  readonly #jobs = new Map<string, UnfinishedJob>();
  /** The jobs whose delivery waits, for each destination that has any. */
  readonly #waiting = new Map<number, Map<string, DistributionStatus>>();
  readonly #follower: DurableFollower;
  readonly #streams: Streams;
  readonly #store: EventStore;
  /** The log's head when the reading began, until that is reached. */
  #readingTo: Position | undefined = '';
  #onFirstWaiting: () => void = () => undefined;

  constructor(deps: FollowerDependencies & { streams: Streams }) {
    this.#streams = deps.streams;
    this.#store = deps.stores.events;
    this.#follower = new DurableFollower(
      {
        name: 'unfinished-jobs',
        take: (batch) => this.#take(batch),
        remembered: () => [...this.#jobs.keys()],
        resume: (bookmark) => this.#resume(bookmark),
      },
      deps,
    );
  }

  run(signal: AbortSignal): Promise<void> {
    return this.#follower.run(signal);
  }

  /** They show every earlier write. Rejects as `LogFollower.caughtUp` does. */
  async all(signal?: AbortSignal): Promise<UnfinishedJob[]> {
    await this.#follower.caughtUp(signal);
    return [...this.#jobs.values()];
  }

  /** The ids of the jobs whose delivery to this destination has one of these statuses. */
  async idsAt(destinationId: number, statuses: DistributionStatus[]): Promise<string[]> {
    return (await this.all())
      .filter(({ unsent }) =>
        unsent.some(
          (each) => each.destinationId === destinationId && statuses.includes(each.status),
        ),
      )
      .map(({ id }) => id);
  }

  /** Unknown until the log has been read to its end, as on the way every old job seems to wait. */
  destinationsWaitedFor(): number[] | undefined {
    return this.#readingTo === undefined ? [...this.#waiting.keys()] : undefined;
  }

  /** Each job's status there, as far as the log has been read. */
  waitingAt(destinationId: number): ReadonlyMap<string, DistributionStatus> {
    return this.#waiting.get(destinationId) ?? new Map();
  }

  /** Calls `listener` whenever a destination joins those. */
  onFirstWaiting(listener: () => void): void {
    this.#onFirstWaiting = listener;
  }

  async #resume(bookmark: Bookmark | undefined): Promise<void> {
    this.#readingTo = (await this.#store.head()) ?? '';
    this.#jobs.clear();
    this.#waiting.clear();
    // This also follows a log that was put back, which the cache may not have heard of yet.
    this.#streams.jobs.forget();
    await inGroups(bookmark?.ids ?? [], async (id) =>
      this.#put(id, await this.#streams.jobs.load(id)),
    );
    this.#reach(bookmark?.position);
  }

  async #take(batch: StoredEvent[]): Promise<void> {
    await inGroups([...eventsByKey(batch, JOB_STREAM)], async ([id, events]) =>
      this.#put(id, await this.#streams.jobs.after(id, events)),
    );
    this.#reach(batch.at(-1)?.position);
  }

  #reach(position: Position = ''): void {
    if (this.#readingTo === undefined || position < this.#readingTo) return;
    this.#readingTo = undefined;
    this.#onFirstWaiting();
  }

  #put(id: string, job: Job | undefined): void {
    const unfinished = job && unfinishedPartOf(job);
    const before = this.#jobs.get(id)?.unsent ?? [];
    const ended = new Set(before.map(({ destinationId }) => destinationId));
    if (unfinished) this.#jobs.set(id, unfinished);
    else this.#jobs.delete(id);
    for (const { destinationId, status } of unfinished?.unsent.filter(isDue) ?? []) {
      const waiting = this.#waiting.get(destinationId) ?? new Map<string, DistributionStatus>();
      const isFirst = waiting.size === 0;
      this.#waiting.set(destinationId, waiting.set(id, status));
      ended.delete(destinationId);
      if (isFirst && this.#readingTo === undefined) this.#onFirstWaiting();
    }
    for (const destinationId of ended) {
      const waiting = this.#waiting.get(destinationId);
      if (waiting?.delete(id) && waiting.size === 0) this.#waiting.delete(destinationId);
    }
  }
}
