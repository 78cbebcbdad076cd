import { MongoServerError, type Collection } from 'mongodb';
import type { Logger } from 'pino';
import type { DocumentQuery, DocumentStore } from '../document-store';
import { openConnection } from './connection';
import { documentOf, operationOf, rowId, type Row } from './rows';
import { countRows, countRowsByTag, findRows, INDEXES } from './search';

/** One collection holds every read model and the checkpoint, so none can be dropped without the rest. */
export const COLLECTION = 'imagebundle_read_models';

/** A hint that names a missing index is a BadValue; the others are a drop in mid-query. */
const AFTER_A_DROP = ['BadValue', 'QueryPlanKilled', 'NamespaceNotFound'];

/** Connects on first use. The database is the URL's, or else `imagebundle`. */
export function openMongoDocumentStore(url: string, log: Logger): DocumentStore {
  const connection = openConnection(url, log);
  const withRows = <Result>(work: (rows: Collection<Row>) => Promise<Result>): Promise<Result> =>
    connection.use((database) => work(database.collection<Row>(COLLECTION)));

  /** Anyone may drop the collection at any time, and its indexes go with it. */
  const read = <Result>(work: (rows: Collection<Row>) => Promise<Result>): Promise<Result> =>
    withRows(async (rows) => {
      try {
        return await work(rows);
      } catch (error) {
        if (!(error instanceof MongoServerError && AFTER_A_DROP.includes(error.codeName ?? '')))
          throw error;
        await createIndexes(rows);
        return work(rows);
      }
    });

  return {
    async get<Body>(model: string, ids: string[]) {
      const filter = { _id: { $in: ids.map((id) => rowId(model, id)) } };
      const found = await read((rows) =>
        rows.find({ ...filter, model }, { hint: '_id_' }).toArray(),
      );
      return found.map(documentOf<Body>);
    },
    async find<Body>(model: string, query: DocumentQuery) {
      return (await read((rows) => findRows(rows, model, query))).map(documentOf<Body>);
    },
    count: (model, conditions) => read((rows) => countRows(rows, model, conditions)),
    countTags: (model, prefix) => read((rows) => countRowsByTag(rows, model, prefix)),
    async write(changes) {
      const operations = changes.map(operationOf);
      if (operations.length > 0) await withRows((rows) => rows.bulkWrite(operations));
    },
    clear: () =>
      withRows(async (rows) => {
        // Unlike deleting the rows, this is atomic.
        await rows.drop();
        await createIndexes(rows);
      }),
    close: () => connection.close(),
  };
}

async function createIndexes(rows: Collection<Row>): Promise<void> {
  // A replica set would wait for every member, also one that is down. A lone server refuses the option.
  const { setName } = await rows.db.command({ hello: 1 });
  await rows.createIndexes(INDEXES, setName ? { commitQuorum: 1 } : {});
}
