import { workerData } from 'node:worker_threads';
import type { SqliteFile } from './file';
import { answerRequests } from '../../common/thread';
import { connect } from './database';
import { EVENT_LOG, eventTable, type Append, type EventTable } from './event-table';

let log: { database: SqliteFile; table: EventTable } | undefined;

function open(): NonNullable<typeof log> {
  const database = connect(workerData as string, EVENT_LOG);
  try {
    return { database, table: eventTable(database) };
  } catch (error) {
    database.close();
    throw error;
  }
}

answerRequests((request: Append[] | 'close') =>
  request === 'close' ? log?.database.close() : (log ??= open()).table.commit(request),
);
