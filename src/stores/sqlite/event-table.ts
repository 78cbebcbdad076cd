import type { Database } from 'better-sqlite3';
import type { EncodedEvent } from '../event-encoding';
import { NO_STREAM, type Position, type StoredEvent, type StreamName } from '../event-store';
import type { DatabaseKind } from './database';

export const EVENT_LOG: DatabaseKind = {
  name: 'event log',
  synchronous: 'FULL',
  remedy: 'Restore it from a backup',
  migrations: [
    `CREATE TABLE events (
       position INTEGER PRIMARY KEY,
       stream TEXT NOT NULL,
       revision INTEGER NOT NULL,
       id TEXT NOT NULL,
       type TEXT NOT NULL,
       version INTEGER NOT NULL,
       data TEXT NOT NULL,
       UNIQUE (stream, revision)
     ) STRICT`,
  ],
};

type Row = EncodedEvent & { position: number; stream: StreamName; revision: number };

export interface Append {
  stream: StreamName;
  expectedRevision: number;
  events: EncodedEvent[];
}

export interface EventTable {
  /** One commit for all. Says of each append whether it is in the log, or met a conflict. */
  commit(appends: Append[]): boolean[];
  readStream(stream: StreamName, fromRevision: number): StoredEvent[];
  readFrom(from: Position | undefined, limit: number): StoredEvent[];
  readAfter(after: Position | undefined, limit: number): StoredEvent[];
  eventIdAt(position: Position): string | undefined;
  head(): Position | undefined;
}

/** Padded to the width of the largest safe integer, so that positions order as strings. */
const toPosition = (rowId: number): Position => String(rowId).padStart(16, '0');

const decode = (row: Row): StoredEvent => ({
  ...row,
  position: toPosition(row.position),
  data: JSON.parse(row.data) as StoredEvent['data'],
});

export function eventTable(database: Database): EventTable {
  const insert = database.prepare<[StreamName, number, string, string, number, string]>(
    'INSERT INTO events (stream, revision, id, type, version, data) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const lastRevision = database
    .prepare<[StreamName], number | null>('SELECT max(revision) FROM events WHERE stream = ?')
    .pluck();
  const idAt = database
    .prepare<[StreamName, number], string>(
      'SELECT id FROM events WHERE stream = ? AND revision = ?',
    )
    .pluck();
  const ofStream = database.prepare<[StreamName, number], Row>(
    'SELECT * FROM events WHERE stream = ? AND revision >= ? ORDER BY revision',
  );
  const ofLog = database.prepare<[number, number], Row>(
    'SELECT * FROM events WHERE position >= ? ORDER BY position LIMIT ?',
  );
  const idOfRow = database
    .prepare<[number], string>('SELECT id FROM events WHERE position = ?')
    .pluck();
  const lastRowId = database.prepare<[], number | null>('SELECT max(position) FROM events').pluck();

  function write({ stream, expectedRevision, events }: Append): boolean {
    const first = expectedRevision + 1;
    if ((lastRevision.get(stream) ?? NO_STREAM) !== expectedRevision) {
      const isRepeat = events.every(({ id }, index) => idAt.get(stream, first + index) === id);
      return events.length > 0 && isRepeat;
    }
    events.forEach(({ id, type, version, data }, index) => {
      insert.run(stream, first + index, id, type, version, data);
    });
    return true;
  }
  const writeAll = database.transaction((appends: Append[]) => appends.map(write));

  return {
    commit: (appends) => writeAll.immediate(appends),
    readStream: (stream, fromRevision) => ofStream.all(stream, fromRevision).map(decode),
    readFrom: (from, limit) => ofLog.all(Number(from ?? 0), limit).map(decode),
    readAfter: (after, limit) => ofLog.all(Number(after ?? 0) + 1, limit).map(decode),
    eventIdAt: (position) => idOfRow.get(Number(position)),
    head() {
      const rowId = lastRowId.get();
      return rowId ? toPosition(rowId) : undefined;
    },
  };
}
