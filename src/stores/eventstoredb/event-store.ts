import {
  BACKWARDS,
  END,
  MaxAppendSizeExceededError,
  START,
  StreamNotFoundError,
  UnknownError,
  WrongExpectedVersionError,
  type EventData,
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
import { Connection, unavailable, type Attempt } from './connection';
import { OurStreams, positionOf, toEventData, toLogPosition } from './records';
import { followLog } from './subscription';
import { parseEventStoreUrl } from './url';
import { Silence } from './watchdog';

/** A follower may not have the caller's own write yet. */
const ON_LEADER = { requiresLeader: true };
/** Each event is a message of its own, so a long append is given longer. */
const MS_PER_EVENT = 5;
/** How long an append may take on a server that answers reads. */
const APPEND_PATIENCE_MS = 10_000;

interface Write {
  stream: StreamName;
  expectedRevision: number;
  data: EventData[];
}

/** After a `fault` the events may or may not be stored. */
type Answer = 'stored' | { refusal: Error } | { fault: unknown };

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

  append(stream: StreamName, expectedRevision: number, events: NewEvent[]): Promise<void> {
    return this.connection.finishing(async () => {
      const write = { stream, expectedRevision, data: toEventData(events) };
      const giveUpAt = Date.now() + APPEND_PATIENCE_MS + events.length * MS_PER_EVENT;
      for (let tries = 1; ; tries++) {
        const answer = await this.send(write);
        if (answer === 'stored') return;
        if ('refusal' in answer) throw answer.refusal;
        // The server never answers a repeat of an append that is still in flight, so the stream
        // must tell. While it can be read, the server is slow and not down.
        const [next] = await this.read(stream, expectedRevision + 1, 1);
        if (next && next.id === events[0]?.id) return;
        if (next) throw new RevisionConflict(stream, expectedRevision);
        const isSlow = answer.fault instanceof Silence && Date.now() < giveUpAt;
        if (!isSlow && tries > 1) throw unavailable(answer.fault);
      }
    });
  }

  async readStream(stream: StreamName, fromRevision = 0): Promise<StoredEvent[]> {
    return (await this.read(stream, fromRevision)).map((record) => this.streams.decode(record));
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
    const eventIdAt = async (position: Position): Promise<string | undefined> =>
      (await this.readAll(position, 1)).find((event) => event.position === position)?.id;
    return followLog(this.connection, this.streams, eventIdAt, after, signal);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async send({ stream, expectedRevision, data }: Write): Promise<Answer> {
    const extraMs = data.length * MS_PER_EVENT;
    try {
      await this.connection.callOnce(
        ({ client }) =>
          client.appendToStream(this.streams.nameOnServer(stream), data, {
            ...ON_LEADER,
            expectedRevision:
              expectedRevision === NO_STREAM ? 'no_stream' : BigInt(expectedRevision),
            deadline: APPEND_PATIENCE_MS + extraMs,
          }),
        extraMs,
      );
      return 'stored';
    } catch (fault) {
      if (fault instanceof WrongExpectedVersionError)
        return { refusal: new RevisionConflict(stream, expectedRevision) };
      if (!(fault instanceof MaxAppendSizeExceededError)) return { fault };
      const limit = `EventStoreDB's limit of ${fault.maxAppendSize} bytes`;
      return { refusal: new AppError('too_large', `Recording this change would pass ${limit}`) };
    }
  }

  private read(
    stream: StreamName,
    fromRevision: number,
    limit = Infinity,
  ): Promise<RecordedEvent[]> {
    const name = this.streams.nameOnServer(stream);
    const options = { ...ON_LEADER, fromRevision: BigInt(fromRevision) };
    return this.connection.call(async (attempt) => {
      try {
        return await this.collect(attempt, attempt.client.readStream(name, options), limit);
      } catch (error) {
        if (error instanceof StreamNotFoundError) return [];
        throw error;
      }
    });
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

/** The server has no error of its own for this, and says `Unexpected ReadAllResult: InvalidPosition`. */
const isInvalidPosition = (error: unknown): boolean =>
  error instanceof UnknownError && /invalid ?position/i.test(error.message);
