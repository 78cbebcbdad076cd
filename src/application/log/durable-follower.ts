import type { Logger } from 'pino';
import type { Bookmark, Bookmarks } from '../../files/bookmarks';
import { holdsMark, type EventStore, type StoredEvent } from '../../stores/event-store';
import { LogFollower } from './follower';

/** It is given some events twice after a crash, and all of them again if its bookmark is lost. */
export interface DurableReader {
  /** Also names its bookmark. */
  name: string;
  take(batch: StoredEvent[]): Promise<void>;
  /** The ids to keep in its bookmark. */
  remembered?(): string[];
  /** Starts afresh, from this bookmark or else from the log's first event. */
  resume?(bookmark: Bookmark | undefined): Promise<void>;
}

export interface FollowerDependencies {
  stores: { events: EventStore };
  bookmarks: Bookmarks;
  log: Logger;
}

const SAVE_EVERY_MS = 10_000;

/** Follows the log from a position of its own, which outlasts restarts and rebuilds. */
export class DurableFollower {
  readonly #follower: LogFollower;
  #unsaved: StoredEvent | undefined;
  #savedAt = 0;

  constructor(
    private readonly reader: DurableReader,
    private readonly deps: FollowerDependencies,
  ) {
    this.#follower = new LogFollower(
      deps.stores.events,
      { name: reader.name, begin: () => this.#begin(), take: (batch) => this.#take(batch) },
      deps.log,
    );
  }

  async run(signal: AbortSignal): Promise<void> {
    await this.#follower.run(signal);
    await this.#save();
  }

  caughtUp(signal?: AbortSignal): Promise<void> {
    return this.#follower.caughtUp(signal);
  }

  async #begin(): Promise<string | undefined> {
    this.#unsaved = undefined;
    const saved = await this.deps.bookmarks.load(this.reader.name);
    const bookmark = saved && (await holdsMark(this.deps.stores.events, saved)) ? saved : undefined;
    if (!bookmark && (await this.deps.stores.events.head()) !== undefined)
      this.deps.log.info(
        { reader: this.reader.name },
        'No bookmark fits, so the whole log is read',
      );
    await this.reader.resume?.(bookmark);
    return bookmark?.position;
  }

  async #take(batch: StoredEvent[]): Promise<void> {
    await this.reader.take(batch);
    this.#unsaved = batch.at(-1);
    if (Date.now() - this.#savedAt >= SAVE_EVERY_MS) await this.#save();
  }

  /** Never rejects: a full disk must not stop the reader. */
  async #save(): Promise<void> {
    if (!this.#unsaved) return;
    const { name } = this.reader;
    const { position, id: eventId } = this.#unsaved;
    const bookmark: Bookmark = { position, eventId, ids: this.reader.remembered?.() ?? [] };
    [this.#unsaved, this.#savedAt] = [undefined, Date.now()];
    await this.deps.bookmarks
      .save(name, bookmark)
      .catch((error: unknown) =>
        this.deps.log.warn({ err: error, reader: name }, 'A bookmark could not be saved'),
      );
  }
}
