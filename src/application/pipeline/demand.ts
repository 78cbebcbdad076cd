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
/** Longer than a start with a bookmark takes. */
const LONG_READING_MS = 2000;

/** Says which destinations need a worker, so that all others cost nothing. */
export class DeliveryDemand {
  readonly #lastWorkAt = new Map<number, number>();
  #unknownSince: number | undefined;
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
    const waitedFor = unfinished.destinationsWaitedFor();
    this.#unknownSince = waitedFor ? undefined : (this.#unknownSince ?? now);
    for (const id of waitedFor ?? []) this.#lastWorkAt.set(id, now);
    for (const [id, at] of this.#lastWorkAt)
      if (now - at > this.idleMs) this.#lastWorkAt.delete(id);

    // While a long log is being read any may have a backlog, and the newest are the likeliest.
    const isUnknown = now - (this.#unknownSince ?? now) > LONG_READING_MS;
    const guesses = isUnknown ? [...destinations.keys()].sort((a, b) => b - a) : [];
    return [...new Set([...this.#lastWorkAt.keys(), ...guesses])].flatMap((id) => {
      const destination = destinations.get(id);
      if (!destination?.enabled) return [];
      return {
        id,
        maxConnections: destination.maxConnections,
        hasWork: now - (this.#lastWorkAt.get(id) ?? 0) < JUST_ROUTED_MS,
        isClosed: now < servers.of(destination).outage.closedUntil,
      };
    });
  }
}
