import { pause } from '../../common/time';
import type { Document, DocumentStore } from '../document-store';
import { attempt, BUSY_TIMEOUT_MS, isBusy, openDatabase, type DatabaseKind } from './database';
import { documentSearch } from './document-search';
import { TEXT_INDEX_SCHEMA, textOf } from './document-text';
import { documentWriter } from './document-writer';

const READ_MODELS: DatabaseKind = {
  name: 'read model store',
  // A power cut may lose the last writes, but never reorders them, and the event log has them.
  synchronous: 'NORMAL',
  remedy: 'Delete it: it is rebuilt from the event log',
  migrations: [
    // The body comes last, so that a text search never reads its overflow pages.
    `CREATE TABLE documents (
       key INTEGER PRIMARY KEY,
       collection TEXT NOT NULL,
       id TEXT NOT NULL,
       ord TEXT NOT NULL,
       text TEXT,
       position TEXT NOT NULL,
       tags TEXT NOT NULL,
       body TEXT NOT NULL,
       UNIQUE (collection, id)
     ) STRICT;
     CREATE INDEX documents_in_order ON documents (collection, ord);
     CREATE TABLE tags (
       collection TEXT NOT NULL,
       tag TEXT NOT NULL,
       ord TEXT NOT NULL,
       key INTEGER NOT NULL,
       PRIMARY KEY (collection, tag, ord, key)
     ) STRICT, WITHOUT ROWID;
     CREATE TABLE tag_counts (
       collection TEXT NOT NULL,
       tag TEXT NOT NULL,
       total INTEGER NOT NULL,
       PRIMARY KEY (collection, tag)
     ) STRICT, WITHOUT ROWID;
     CREATE TABLE deletions (
       collection TEXT NOT NULL,
       id TEXT NOT NULL,
       position TEXT NOT NULL,
       PRIMARY KEY (collection, id)
     ) STRICT, WITHOUT ROWID;
     ${TEXT_INDEX_SCHEMA}`,
  ],
};

const BUSY_RETRY_MS = 5;

const CLEAR = `
  DELETE FROM tags; DELETE FROM tag_counts; DELETE FROM documents; DELETE FROM deletions;
  INSERT INTO trigrams (trigrams) VALUES ('delete-all')`;

const ROWS = 'SELECT key, id, ord, CAST(text AS BLOB) AS text, position, tags, body FROM documents';

interface Row {
  key: number;
  id: string;
  ord: string;
  text: Uint8Array | null;
  position: string;
  tags: string;
  body: string;
}

export function openSqliteDocumentStore(path: string): DocumentStore {
  const database = openDatabase(path, READ_MODELS);
  const search = documentSearch(database);
  const writeBatch = documentWriter(database);
  const byId = database.prepare<[string, string], Row>(`${ROWS} WHERE collection = ? AND id = ?`);
  const byKey = database.prepare<[number], Row>(`${ROWS} WHERE key = ?`);

  // SQLite would wait for another process's lock on this thread, which pictures need.
  database.pragma('busy_timeout = 0');
  async function whenUnlocked<Result>(work: () => Result): Promise<Result> {
    const giveUpAt = Date.now() + BUSY_TIMEOUT_MS;
    for (;;) {
      try {
        return await attempt(database, READ_MODELS, work);
      } catch (error) {
        if (!isBusy(error) || Date.now() > giveUpAt) throw error;
      }
      await pause(BUSY_RETRY_MS);
    }
  }

  // A read takes several statements, which must all see the same state.
  const read = <Result>(work: () => Result): Promise<Result> =>
    whenUnlocked(() => database.transaction('deferred', work));
  const write = (work: () => void): Promise<void> =>
    whenUnlocked(() => database.transaction('immediate', work));

  return {
    get: (collection, ids) =>
      read(() => decode([...new Set(ids)].map((id) => byId.get(collection, id)))),
    find: (collection, query) =>
      read(() => decode(search.keys(collection, query).map((key) => byKey.get(key)))),
    count: (collection, query) => read(() => search.count(collection, query)),
    countTags: (collection, prefix) => read(() => search.countTags(collection, prefix)),
    write: (changes) => write(() => writeBatch(changes)),
    clear: () => write(() => database.exec(CLEAR)),
    close() {
      database.close();
      return Promise.resolve();
    },
  };
}

function decode<Body>(rows: (Row | undefined)[]): Document<Body>[] {
  return rows
    .filter((row) => row !== undefined)
    .map(({ id, ord, text, position, tags, body }) => ({
      id,
      order: ord,
      tags: JSON.parse(tags) as string[],
      ...(text !== null && { text: textOf(text) }),
      position,
      body: JSON.parse(body) as Body,
    }));
}
