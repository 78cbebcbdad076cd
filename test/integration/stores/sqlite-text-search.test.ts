import { join } from 'node:path';
import fc from 'fast-check';
import { documentSearch } from '../../../src/stores/sqlite/document-search';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { drop, expectedMatches, put } from '../../support/document-store-contract';
import { scratchFolders } from '../../support/scratch';
import { recordingConnection } from './sqlite-backend';

const newFolder = scratchFolders();
const newPath = () => join(newFolder(), 'read-models.db');
const orderOf = (number) => String(number).padStart(6, '0');

test.each([{}, { below: orderOf(100) }])(
  'a word that is common only in old documents is found through the text index, within %j',
  async (bounds) => {
    const path = newPath();
    const store = openSqliteDocumentStore(path);
    await store.write(
      Array.from({ length: 6000 }, (_, n) =>
        put(orderOf(n), { text: n < 600 ? 'heerenveen' : 'inzell' }),
      ),
    );
    await store.close();

    const statements = [];
    const database = recordingConnection(path, statements);
    const query = { text: 'heerenveen', descending: true, limit: 20, ...bounds };
    expect(documentSearch(database).keys('jobs', query)).toHaveLength(20);
    database.close();
    // No text is read that is neither a candidate's nor within a bounded stretch.
    const reading = statements.filter((sql) => sql.includes('instr('));
    expect(reading).not.toEqual([]);
    expect(reading.filter((sql) => !/MATCH|hit\.ord [<>] /.test(sql))).toEqual([]);
  },
);

test('a page of a text is that of a plain scan, however keys and orders differ', async () => {
  const TOTAL = 1500;
  const place = fc.nat(TOTAL - 1);
  const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const layout = fc.record({
    jitter: fc.constantFrom(1, 7, 300, TOTAL),
    isReversed: fc.boolean(),
    stretch: place,
  });
  // A move, a deletion or a new document, by the connection that searches or by another.
  const edit = fc.record({ number: fc.nat(TOTAL * 1.2), to: optional(place), by: fc.nat(1) });
  const query = fc.record({
    text: fc.constantFrom('skating', 'heat', 'final', 'kok', 'at fi', 'he', 'nowhere'),
    tags: fc.constantFrom([], [], [['of:0', 'of:1']], [['of:2'], ['rare']], [['early']]),
    above: optional(place.map(orderOf)),
    below: optional(place.map(orderOf)),
    descending: fc.boolean(),
    limit: fc.constantFrom(1, 7, 101, 400),
  });
  const step = fc.tuple(fc.array(edit, { maxLength: 3 }), query);
  const path = newPath();
  const stores = [openSqliteDocumentStore(path), openSqliteDocumentStore(path)];

  await fc.assert(
    fc.asyncProperty(layout, fc.array(step, { minLength: 25 }), async (shape, steps) => {
      const at = (n, rank) =>
        put(String(n), {
          order: `${orderOf(rank)} ${n}`,
          tags: [`of:${n % 3}`, n % 40 ? 'usual' : 'rare', n < 400 ? 'early' : 'late'],
          text: `skating ${n < shape.stretch ? 'heat' : 'final'} ${n % 5 < 2 ? 'kok' : 'at'} fi`,
        });
      const documents = new Map();
      const write = (store, changes) => {
        for (const { id, document } of changes) documents.set(id, document);
        return store.write(changes);
      };
      await stores[1].clear();
      await write(
        stores[0],
        Array.from({ length: TOTAL }, (_, n) =>
          at(n, (shape.isReversed ? TOTAL - n : n) + ((n * 7919) % shape.jitter)),
        ),
      );
      for (const [edits, { limit, ...filter }] of steps) {
        for (const { number, to, by } of edits)
          await write(stores[by], [to === undefined ? drop(String(number)) : at(number, to)]);
        const expected = expectedMatches([...documents.values()].filter(Boolean), filter);
        const found = await stores[0].find('jobs', { ...filter, limit });
        expect(found.map(({ id }) => id)).toEqual(expected.slice(0, limit).map(({ id }) => id));
      }
    }),
    { numRuns: 20 },
  );
  await Promise.all(stores.map((store) => store.close()));
});

test.each([
  ['the connection that searches', 0],
  ['another connection', 1],
])('finds a document that %s has since put out of key order', async (_name, writer) => {
  const path = newPath();
  const stores = [openSqliteDocumentStore(path), openSqliteDocumentStore(path)];
  const at = (id, rank) => put(id, { order: orderOf(rank), text: 'skating' });
  const first = async (descending) =>
    (await stores[0].find('jobs', { text: 'skating', descending, limit: 1 }))[0].id;
  await stores[0].write(Array.from({ length: 1000 }, (_, n) => at(`job ${n}`, n + 1)));
  expect([await first(false), await first(true)]).toEqual(['job 0', 'job 999']);

  await stores[writer].write([at('job 5', 2000), at('new', 0)]);
  expect([await first(false), await first(true)]).toEqual(['new', 'job 5']);
  await Promise.all(stores.map((store) => store.close()));
});
