import { join } from 'node:path';
import type { Logger } from 'pino';
import type { DocumentStore } from '../stores/document-store';
import type { EventStore } from '../stores/event-store';
import { openSqliteDocumentStore } from '../stores/sqlite/document-store';
import { openSqliteEventStore } from '../stores/sqlite/event-store';
import type { Settings } from './settings';

export interface Stores {
  events: EventStore;
  documents: DocumentStore;
  close(): Promise<void>;
}

export function eventLogPath(dataDir: string): string {
  return join(dataDir, 'events.db');
}

/** The one place that knows which adapters are in use. A server's client is loaded only if it is needed. */
export async function openStores(settings: Settings, log: Logger): Promise<Stores> {
  const { DATA_DIR, EVENTSTORE_URL, MONGODB_URL } = settings;
  const events = EVENTSTORE_URL
    ? (await import('../stores/eventstoredb/event-store.js')).openEventStoreDb(EVENTSTORE_URL, log)
    : openSqliteEventStore(eventLogPath(DATA_DIR));
  const documents = MONGODB_URL
    ? (await import('../stores/mongodb/document-store.js')).openMongoDocumentStore(MONGODB_URL, log)
    : openSqliteDocumentStore(join(DATA_DIR, 'read-models.db'));
  return {
    events,
    documents,
    async close() {
      await Promise.all([events.close(), documents.close()]);
    },
  };
}
