import type { BundleDirectory } from '../log/bundle-directory';
import type { LogFeed } from '../log/feed';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { Servers } from './servers';

/** A destination that has had work lately, and is neither paused nor deleted. */
export interface ActiveDestination {
  id: number;
  maxConnections: number;
  hasWork: boolean;
  /** Its server is down, and is not to be tried yet. */
  isClosed: boolean;
}

interface Dependencies {
  directory: BundleDirectory;
  unfinished: UnfinishedJobs;
  feed: LogFeed;
  servers: Servers;
}

/** Longer than the log's subscribers take to hear of a routing. */
const JUST_ROUTED_MS = 2000;

/** Says which destinations need a worker, so that all others cost nothing. */
export class DeliveryDemand {
  readonly #lastWorkAt = new Map<number, number>();
  #onChange: () => void = () => undefined;

  /** A destination counts as active for `idleMs` after its last work. */
  constructor(
    private readonly deps: Dependencies,
    private readonly idleMs: number,
  ) {
    const changed = (): void => this.#onChange();
    deps.unfinished.onFirstWaiting(changed);
    deps.feed.listen({
      onEvents(batch) {
        if (
          batch.some(({ type }) => type === 'DestinationUpdated' || type === 'DestinationDeleted')
        )
          changed();
      },
      onGap: changed,
    });
  }

  onChange(listener: () => void): void {
    this.#onChange = listener;
  }

  /** From the workflow that is about to queue these deliveries, which knows before the log's subscribers do. */
  expect(destinationIds: number[]): void {
    const isNew = destinationIds.some((id) => !this.#lastWorkAt.has(id));
    for (const id of destinationIds) this.#lastWorkAt.set(id, Date.now());
    if (isNew) this.#onChange();
  }

  async active(): Promise<ActiveDestination[]> {
    const { directory, unfinished, servers } = this.deps;
    const { destinations } = await directory.current();
    const now = Date.now();
    for (const id of unfinished.destinationsWaitedFor()) this.#lastWorkAt.set(id, now);
    for (const [id, at] of this.#lastWorkAt)
      if (now - at > this.idleMs) this.#lastWorkAt.delete(id);
    return [...this.#lastWorkAt].flatMap(([id, at]) => {
      const destination = destinations.get(id);
      if (!destination?.enabled) return [];
      const isClosed = now < servers.of(id).outage.closedUntil;
      return {
        id,
        maxConnections: destination.maxConnections,
        hasWork: now - at < JUST_ROUTED_MS,
        isClosed,
      };
    });
  }
}
