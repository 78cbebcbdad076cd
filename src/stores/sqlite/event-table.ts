import type { SqliteFile } from './file';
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

export function eventTable(database: SqliteFile): EventTable {
  const insert = database.prepare<[StreamName, number, string, string, number, string]>(
    'INSERT INTO events (stream, revision, id, type, version, data) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const last = database.prepare<[StreamName], { revision: number | null }>(
    'SELECT max(revision) AS revision FROM events WHERE stream = ?',
  );
  const ofRevision = database.prepare<[StreamName, number], { id: string }>(
    'SELECT id FROM events WHERE stream = ? AND revision = ?',
  );
  const ofStream = database.prepare<[StreamName, number], Row>(
    'SELECT * FROM events WHERE stream = ? AND revision >= ? ORDER BY revision',
  );
  const ofLog = database.prepare<[number, number], Row>(
    'SELECT * FROM events WHERE position >= ? ORDER BY position LIMIT ?',
  );
  const ofPosition = database.prepare<[number], { id: string }>(
    'SELECT id FROM events WHERE position = ?',
  );
  const end = database.prepare<[], { position: number | null }>(
    'SELECT max(position) AS position FROM events',
  );

  function write({ stream, expectedRevision, events }: Append): boolean {
    const first = expectedRevision + 1;
    if ((last.get(stream)?.revision ?? NO_STREAM) !== expectedRevision) {
      const isRepeat = events.every(
        ({ id }, index) => ofRevision.get(stream, first + index)?.id === id,
      );
      return events.length > 0 && isRepeat;
    }
    events.forEach(({ id, type, version, data }, index) => {
      insert.run(stream, first + index, id, type, version, data);
    });
    return true;
  }

  return {
    commit: (appends) => database.transaction('immediate', () => appends.map(write)),
    readStream: (stream, fromRevision) => ofStream.all(stream, fromRevision).map(decode),
    readFrom: (from, limit) => ofLog.all(Number(from ?? 0), limit).map(decode),
    readAfter: (after, limit) => ofLog.all(Number(after ?? 0) + 1, limit).map(decode),
    eventIdAt: (position) => ofPosition.get(Number(position))?.id,
    head() {
      const rowId = end.get()?.position;
      return rowId ? toPosition(rowId) : undefined;
    },
  };
}
