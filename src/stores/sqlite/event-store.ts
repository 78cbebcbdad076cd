import { resolve } from 'node:path';
import type { SqliteFile } from './file';
import { AppError } from '../../common/errors';
import { pause } from '../../common/time';
import { encodeEvents } from '../event-encoding';
import {
  LogReplaced,
  requireSameLog,
  RevisionConflict,
  type EventStore,
  type Mark,
  type NewEvent,
  type Position,
  type StoredEvent,
  type StreamName,
} from '../event-store';
import { Commits } from './commits';
import { attempt, openDatabase } from './database';
import { EVENT_LOG, eventTable, type EventTable } from './event-table';

const SUBSCRIPTION_BATCH = 500;
/** How soon a subscription sees what another process appended. */
const POLL_MS = 200;
/** A batch costs about the same whatever its size, so a subscription lets events gather this long. */
const GATHER_MS = 200;

export function openSqliteEventStore(path: string): EventStore {
  return new SqliteEventStore(openDatabase(path, EVENT_LOG));
}

class SqliteEventStore implements EventStore {
  private readonly table: EventTable;
  /** Each looks whether what its subscription waits for has come. */
  private readonly sleepers = new Set<() => void>();
  private commits = 0;
  /** The head that was last asked for. Whoever asked may now be waiting for a subscriber to reach it. */
  private awaited: Position = '';
  private readonly writer: Commits;
  private closing: Promise<void> | undefined;

  constructor(private readonly database: SqliteFile) {
    this.table = eventTable(database);
    this.writer = new Commits(resolve(database.path), () => {
      this.commits++;
      this.wakeSubscriptions();
    });
  }

  async append(stream: StreamName, expectedRevision: number, events: NewEvent[]): Promise<void> {
    const append = { stream, expectedRevision, events: encodeEvents(events) };
    if (this.closing) throw new AppError('unavailable', `The ${EVENT_LOG.name} is closed`);
    if (!(await this.writer.append(append))) throw new RevisionConflict(stream, expectedRevision);
  }

  readStream(stream: StreamName, fromRevision = 0): Promise<StoredEvent[]> {
    return this.attempt(() => this.table.readStream(stream, fromRevision));
  }

  readAll(from: Position | undefined, limit: number): Promise<StoredEvent[]> {
    return this.attempt(() => this.table.readFrom(from, limit));
  }

  async head(): Promise<Position | undefined> {
    const head = await this.attempt(() => this.table.head());
    this.awaited = head ?? '';
    this.wakeSubscriptions();
    return head;
  }

  async *subscribe(after: Position | undefined, signal: AbortSignal): AsyncIterable<StoredEvent[]> {
    const reached: Partial<Mark> = { position: after };
    while (!signal.aborted && this.database.isOpen) {
      const commitsSeen = this.commits;
      const began = performance.now();
      const batch = await this.nextBatch(reached);
      const last = batch.at(-1);
      if (!last) {
        await this.sleep(POLL_MS, () => this.commits !== commitsSeen, signal);
        continue;
      }
      yield batch;
      // Reads are synchronous, so a long catch-up must leave the thread to pictures for a while.
      if (batch.length === SUBSCRIPTION_BATCH) await pause((performance.now() - began) / 2, signal);
      else await this.sleep(GATHER_MS, () => this.awaited > last.position, signal);
    }
  }

  async close(): Promise<void> {
    await (this.closing ??= this.writer.close());
    this.database.close();
    this.wakeSubscriptions();
  }

  /** Moves `reached` on. Empty during an outage, which the next poll outlasts. */
  private async nextBatch(reached: Partial<Mark>): Promise<StoredEvent[]> {
    try {
      return await this.attempt(() => {
        const { position } = reached;
        const batch = this.table.readAfter(position, SUBSCRIPTION_BATCH);
        if (position !== undefined) requireSameLog(reached, this.table.eventIdAt(position));
        const last = batch.at(-1);
        if (last) Object.assign(reached, { position: last.position, eventId: last.id });
        return batch;
      });
    } catch (error) {
      if (error instanceof AppError && error.retryable && !(error instanceof LogReplaced))
        return [];
      throw error;
    }
  }

  private sleep(ms: number, isWanted: () => boolean, signal: AbortSignal): Promise<void> {
    const isOver = (): boolean => isWanted() || signal.aborted || !this.database.isOpen;
    if (isOver()) return Promise.resolve();
    return new Promise((woken) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        this.sleepers.delete(look);
        woken();
      };
      const look = (): void => {
        if (isOver()) wake();
      };
      const timer = setTimeout(wake, ms);
      signal.addEventListener('abort', wake);
      this.sleepers.add(look);
    });
  }

  private wakeSubscriptions(): void {
    for (const look of this.sleepers) look();
  }

  private attempt<Result>(work: () => Result): Promise<Result> {
    return attempt(this.database, EVENT_LOG, work);
  }
}
