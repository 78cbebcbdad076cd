import type { Logger } from 'pino';
import type { EventStore, StoredEvent } from '../../stores/event-store';
import { LogFollower } from './follower';

export interface FeedListener {
  onEvents?(batch: StoredEvent[]): void;
  /** Events may have been missed, or have left the log: what was learnt from it no longer holds. */
  onGap?(): void;
}

/** This process's one subscription to new events, for all that only needs to hear of changes. */
export class LogFeed extends LogFollower {
  readonly #listeners: Set<FeedListener>;

  constructor(store: EventStore, log: Logger) {
    const listeners = new Set<FeedListener>();
    const reader = {
      name: 'changes',
      async begin() {
        const head = await store.head();
        for (const listener of listeners) listener.onGap?.();
        return head;
      },
      take(batch: StoredEvent[]) {
        for (const listener of listeners) listener.onEvents?.(batch);
      },
    };
    super(store, reader, log);
    this.#listeners = listeners;
  }

  /** Gives the function that ends the listening. */
  listen(listener: FeedListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
