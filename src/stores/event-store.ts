import { AppError } from '../common/errors';

/** A place in the whole log. Positions of one store order as plain strings, and may have gaps. */
export type Position = string;

/** The revision of a stream that has no events. Its first event has revision 0. */
export const NO_STREAM = -1;

/** EventStoreDB's limit, held by every adapter so that a log can always move there. */
export const MAX_APPEND_BYTES = 1024 * 1024;

/** Every stream is named `<category>-<key>`; a shared server's other streams are not ours. */
export const STREAM_CATEGORIES = [
  'users',
  'ids',
  'bundle',
  'job',
  'upload',
  'name',
  'picture',
  'session',
  'dismissals',
  'codes',
  'memo',
  'recipient',
  'channels',
  'alerts',
] as const;
export type StreamName = `${(typeof STREAM_CATEGORIES)[number]}-${string}`;

export interface NewEvent {
  /** A UUID that stays the same when the append is tried again. */
  id: string;
  type: string;
  /** The version of this type's shape. */
  version: number;
  data: Record<string, unknown>;
}

export interface StoredEvent extends NewEvent {
  stream: StreamName;
  revision: number;
  position: Position;
}

/** Another writer got there first: read again and decide again. */
export class RevisionConflict extends Error {
  override name = 'RevisionConflict';

  constructor(stream: StreamName, expected: number) {
    super(`Stream ${stream} is no longer at revision ${expected}`);
  }
}

/** The log was put back to an older state, so whatever was learnt from it may be wrong. */
export class LogReplaced extends AppError {
  constructor() {
    super('unavailable', 'The event log has been put back to an older state');
  }
}

/** Every method rejects with an `unavailable` AppError, and quickly, while the store is down. */
export interface EventStore {
  /**
   * Appends all of the events or none, durably. Repeating an append that succeeded (same ids, same
   * expected revision) succeeds without writing. Rejects with RevisionConflict, or with a
   * `too_large` AppError past MAX_APPEND_BYTES.
   */
  append(stream: StreamName, expectedRevision: number, events: NewEvent[]): Promise<void>;
  /** The events from `fromRevision` (0) on; none for a missing stream. */
  readStream(stream: StreamName, fromRevision?: number): Promise<StoredEvent[]>;
  /** Up to `limit` events in log order, starting with the one at `from`, or else the first. */
  readAll(from: Position | undefined, limit: number): Promise<StoredEvent[]>;
  /** The position of the newest event. */
  head(): Promise<Position | undefined>;
  /**
   * Batches of every event after `after`, old and then live, in order and once each, whichever
   * process wrote them. It outlasts an outage, and ends when `signal` aborts. Rejects with
   * LogReplaced once the event that it has reached is no longer in the log.
   */
  subscribe(after: Position | undefined, signal: AbortSignal): AsyncIterable<StoredEvent[]>;
  close(): Promise<void>;
}

/** A place in one log. A copy of the log has other positions, which the id shows. */
export interface Mark {
  position: Position;
  eventId: string;
}

export async function holdsMark(store: EventStore, { position, eventId }: Mark): Promise<boolean> {
  const [event] = await store.readAll(position, 1);
  return event?.id === eventId;
}

/** For a subscription, given the id that is at its position now. It learns the id at its first look. */
export function requireSameLog(reached: Partial<Mark>, foundId: string | undefined): void {
  reached.eventId ??= foundId;
  if (foundId === undefined || foundId !== reached.eventId) throw new LogReplaced();
}
