import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { KeyedMutex } from '../../common/keyed-mutex';
import type { DomainEvent } from '../../domain/catalogue';
import { decodeEvent, encodeEvent } from '../../stores/event-encoding';
import {
  NO_STREAM,
  RevisionConflict,
  type EventStore,
  type StoredEvent,
  type StreamName,
} from '../../stores/event-store';

export interface StreamKind<Key, State, Event> {
  streamOf(key: Key): StreamName;
  initial: State;
  /** Returns a new state: the old one is cached and shared. */
  evolve(state: State, event: Event): State;
  /** For states that are large. */
  mostCached?: number;
}

export interface Snapshot<State> {
  state: State;
  revision: number;
}

const CACHED_STREAMS = 2000;

/** Loads and changes the streams of one kind. Every load asks the store for what the cache lacks. */
export class Repository<Key, State, Event extends DomainEvent> {
  readonly #cache: LRUCache<StreamName, Snapshot<State>>;
  readonly #mutex = new KeyedMutex();

  constructor(
    private readonly store: EventStore,
    private readonly kind: StreamKind<Key, State, Event>,
  ) {
    this.#cache = new LRUCache({ max: kind.mostCached ?? CACHED_STREAMS });
  }

  streamOf(key: Key): StreamName {
    return this.kind.streamOf(key);
  }

  /** For when the log may no longer hold what was read from it. */
  forget(): void {
    this.#cache.clear();
  }

  async load(key: Key): Promise<State> {
    return (await this.snapshot(key)).state;
  }

  /** As this process last saw it, without asking the store. */
  lastSeen(key: Key): State {
    return this.#cached(this.kind.streamOf(key)).state;
  }

  lastRevision(key: Key): number {
    return this.#cached(this.kind.streamOf(key)).revision;
  }

  async snapshot(key: Key): Promise<Snapshot<State>> {
    const stream = this.kind.streamOf(key);
    const known = this.#cached(stream);
    const newer = await this.store.readStream(stream, known.revision + 1);
    return this.#advance(stream, known, newer.map(decodeEvent) as Event[]);
  }

  /** The state after these events of a subscription, or a later one. Asks the store only if they leave a gap. */
  async after(key: Key, events: StoredEvent[]): Promise<State> {
    const stream = this.kind.streamOf(key);
    const known = this.#cached(stream);
    const newer = events.filter(({ revision }) => revision > known.revision);
    if (newer[0] && newer[0].revision > known.revision + 1) return this.load(key);
    return this.#advance(stream, known, newer.map(decodeEvent) as Event[]).state;
  }

  async history(key: Key): Promise<Event[]> {
    return (await this.store.readStream(this.kind.streamOf(key))).map(decodeEvent) as Event[];
  }

  /** Appends what `decide` returns at the revision it saw, and decides again if another writer won. */
  execute(key: Key, decide: (state: State) => Event[]): Promise<State> {
    return this.#mutex.run(this.kind.streamOf(key), () => this.#execute(key, decide));
  }

  /**
   * As `execute`, for a stream that is new or that this process has just seen. It decides on the cache
   * first, since the store refuses an append that is out of date. Only doing nothing needs a read.
   */
  executeUnread(key: Key, decide: (state: State) => Event[]): Promise<State> {
    const stream = this.kind.streamOf(key);
    return this.#mutex.run(stream, async () => {
      const known = this.#cached(stream);
      const events = decide(known.state);
      const after = events.length > 0 ? await this.#append(stream, known, events) : undefined;
      return after ? after.state : this.#execute(key, decide);
    });
  }

  async #execute(key: Key, decide: (state: State) => Event[]): Promise<State> {
    for (;;) {
      const before = await this.snapshot(key);
      const events = decide(before.state);
      if (events.length === 0) return before.state;
      const after = await this.#append(this.kind.streamOf(key), before, events);
      if (after) return after.state;
    }
  }

  /** Nothing if another writer has won. */
  async #append(
    stream: StreamName,
    before: Snapshot<State>,
    events: Event[],
  ): Promise<Snapshot<State> | undefined> {
    try {
      const encoded = events.map((event) => encodeEvent(event, randomUUID()));
      await this.store.append(stream, before.revision, encoded);
      return this.#advance(stream, before, events);
    } catch (error) {
      if (!(error instanceof RevisionConflict)) throw error;
      // In a log that was put back, the cached revision would conflict for ever.
      this.#cache.delete(stream);
      return undefined;
    }
  }

  #cached(stream: StreamName): Snapshot<State> {
    return this.#cache.get(stream) ?? { state: this.kind.initial, revision: NO_STREAM };
  }

  #advance(stream: StreamName, from: Snapshot<State>, events: Event[]): Snapshot<State> {
    if (events.length === 0) return from;
    const snapshot = {
      state: events.reduce((state, event) => this.kind.evolve(state, event), from.state),
      revision: from.revision + events.length,
    };
    this.#cache.set(stream, snapshot);
    return snapshot;
  }
}
