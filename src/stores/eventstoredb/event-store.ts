import {
  BACKWARDS,
  END,
  MaxAppendSizeExceededError,
  START,
  StreamNotFoundError,
  UnknownError,
  WrongExpectedVersionError,
  type RecordedEvent,
  type ResolvedEvent,
  type StreamingRead,
} from '@eventstore/db-client';
import type { Logger } from 'pino';
import { AppError } from '../../common/errors';
import {
  NO_STREAM,
  RevisionConflict,
  type EventStore,
  type NewEvent,
  type Position,
  type StoredEvent,
  type StreamName,
} from '../event-store';
import { Connection, type Attempt } from './connection';
import { OurStreams, positionOf, toEventData, toLogPosition } from './records';
import { followLog } from './subscription';
import { parseEventStoreUrl } from './url';

/** A follower may not have the caller's own write yet. */
const ON_LEADER = { requiresLeader: true };
/** Each event is a message of its own, so a long append is given longer. */
const MS_PER_EVENT = 5;
/** Frees an append that we no longer wait for. */
const APPEND_DEADLINE_MS = 10_000;

/** Connects at the first call. */
export function openEventStoreDb(url: string, log: Logger): EventStore {
  const { connectionString, streamPrefix } = parseEventStoreUrl(url);
  return new EventStoreDb(new Connection(connectionString, log), new OurStreams(streamPrefix));
}

class EventStoreDb implements EventStore {
  /** The server's newest event when `head` last looked, and the newest of ours up to it. */
  private lastLook: { id: string; position: Position; head: Position | undefined } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly streams: OurStreams,
  ) {}

  async append(stream: StreamName, expectedRevision: number, events: NewEvent[]): Promise<void> {
    const data = toEventData(events);
    const extraMs = events.length * MS_PER_EVENT;
    const refusal = await this.connection.call(async ({ client }) => {
      try {
        await client.appendToStream(this.streams.nameOnServer(stream), data, {
          ...ON_LEADER,
          expectedRevision: expectedRevision === NO_STREAM ? 'no_stream' : BigInt(expectedRevision),
          deadline: APPEND_DEADLINE_MS + extraMs,
        });
        return undefined;
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) {
          return new RevisionConflict(stream, expectedRevision);
        }
        if (error instanceof MaxAppendSizeExceededError) {
          const limit = `EventStoreDB's limit of ${error.maxAppendSize} bytes`;
          return new AppError('too_large', `Recording this change would pass ${limit}`);
        }
        throw error;
      }
    }, extraMs);
    if (refusal) throw refusal;
  }

  async readStream(stream: StreamName, fromRevision = 0): Promise<StoredEvent[]> {
    const name = this.streams.nameOnServer(stream);
    const options = { ...ON_LEADER, fromRevision: BigInt(fromRevision) };
    const records = await this.connection.call(async (attempt) => {
      try {
        return await this.collect(attempt, attempt.client.readStream(name, options), Infinity);
      } catch (error) {
        if (error instanceof StreamNotFoundError) return [];
        throw error;
      }
    });
    return records.map((record) => this.streams.decode(record));
  }

  /** A position that is not of this log has no events, which is how a stale checkpoint shows. */
  async readAll(from: Position | undefined, limit: number): Promise<StoredEvent[]> {
    const fromPosition = from === undefined ? START : toLogPosition(from);
    if (!fromPosition || limit < 1) return [];
    const records = await this.connection.call(async (attempt) => {
      try {
        const read = attempt.client.readAll({ ...ON_LEADER, fromPosition });
        return await this.collect(attempt, read, limit);
      } catch (error) {
        if (from !== undefined && isInvalidPosition(error)) return [];
        throw error;
      }
    });
    return records.map((record) => this.streams.decode(record));
  }

  /** Reads one event, unless others have written since: their events are passed over only once. */
  head(): Promise<Position | undefined> {
    return this.connection.call(async (attempt) => {
      const known = this.lastLook;
      const backwards = (maxCount?: number): AsyncIterable<RecordedEvent> =>
        recordsOf(
          attempt,
          attempt.client.readAll({
            ...ON_LEADER,
            direction: BACKWARDS,
            fromPosition: END,
            maxCount,
          }),
        );
      const isKnown = (record: RecordedEvent): boolean =>
        record.id === known?.id && positionOf(record) === known.position;

      let newest: RecordedEvent | undefined;
      for await (const record of backwards(1)) newest = record;
      if (!newest) return undefined;
      if (this.streams.holds(newest)) return positionOf(newest);
      if (isKnown(newest)) return known?.head;

      let head: Position | undefined;
      for await (const record of backwards()) {
        if (!isKnown(record) && !this.streams.holds(record)) continue;
        head = isKnown(record) ? known?.head : positionOf(record);
        break;
      }
      if (!attempt.signal.aborted) {
        this.lastLook = { id: newest.id, position: positionOf(newest), head };
      }
      return head;
    });
  }

  subscribe(after: Position | undefined, signal: AbortSignal): AsyncIterable<StoredEvent[]> {
    return followLog(this.connection, this.streams, after, signal);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async collect(
    attempt: Attempt,
    read: StreamingRead<ResolvedEvent>,
    limit: number,
  ): Promise<RecordedEvent[]> {
    const ours: RecordedEvent[] = [];
    for await (const record of recordsOf(attempt, read)) {
      if (this.streams.holds(record) && ours.push(record) >= limit) break;
    }
    return ours;
  }
}

/** The client's reads have no deadline, and go on after the loop over them has ended. */
async function* recordsOf(
  { signal, heard }: Attempt,
  read: StreamingRead<ResolvedEvent>,
): AsyncIterable<RecordedEvent> {
  const cancel = (): void => void read.cancel().catch(() => undefined);
  read.on('error', () => undefined);
  if (signal.aborted) cancel();
  else signal.addEventListener('abort', cancel);
  for await (const { event } of read) {
    heard();
    if (event) yield event;
  }
}

const isInvalidPosition = (error: unknown): boolean =>
  error instanceof UnknownError && /invalid position/i.test(error.message);
