import { pino } from 'pino';
import { clientFor } from '../../../src/stores/mongodb/connection';
import { openMongoDocumentStore } from '../../../src/stores/mongodb/document-store';
import { put } from '../../support/document-store-contract';
import { hasMongod, startArbiterSet } from '../../support/mongod';

test.each([
  ['', { writeConcern: { w: 'majority', j: true }, serverSelectionTimeoutMS: 2500 }],
  ['w=1', { writeConcern: { w: 1, j: true } }],
  ['W=2&journal=false&wtimeoutMS=900', { writeConcern: { w: 2, j: false, wtimeoutMS: 900 } }],
  [
    'serverSelectionTimeoutMS=9000&retryWrites=true&appName=desk',
    { serverSelectionTimeoutMS: 9000, retryWrites: true, appName: 'desk' },
  ],
  ['w=0&readPreference=secondary', { writeConcern: { w: 1 }, readPreference: { mode: 'primary' } }],
])('the options "%s" give %j', (query, options) => {
  expect(clientFor(`mongodb://127.0.0.1/db?${query}`).client.options).toMatchObject(options);
});

let set;
afterAll(() => set?.stop());

// It needs three servers of its own.
const testOnOwnServers =
  !process.env.IMAGEBUNDLE_TEST_MONGODB_URL && hasMongod() ? test : test.skip;

testOnOwnServers(
  'with w=1, a replica set with an arbiter goes on without its secondary',
  async () => {
    set = await startArbiterSet();
    const store = openMongoDocumentStore(`${set.url}&w=1`, pino({ level: 'silent' }));
    try {
      await store.write([put('a')]);
      await set.killSecondary();
      await store.write([put('b')]);
      // The first search builds the indexes.
      expect((await store.find('jobs', { limit: 5 })).map(({ id }) => id)).toEqual(['a', 'b']);
      await store.clear();
      expect(await store.count('jobs', {})).toBe(0);
    } finally {
      await store.close();
    }
  },
);
