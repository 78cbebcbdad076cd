import { join } from 'node:path';
import fc from 'fast-check';
import { documentSearch } from '../../../src/stores/sqlite/document-search';
import { openSqliteDocumentStore } from '../../../src/stores/sqlite/document-store';
import { documentStoreContract, drop, put } from '../../support/document-store-contract';
import { scratchFolders } from '../../support/scratch';
import { recordingConnection, sqliteBackend } from './sqlite-backend';

const newFolder = scratchFolders();
const newPath = () => join(newFolder(), 'read-models.db');

describe('contract', () => {
  documentStoreContract(() => sqliteBackend(openSqliteDocumentStore, newPath(), 'documents'));
});

test.each([
  ['no tag', undefined],
  ['one tag', [['a']]],
  ['several tags in a group', [['a', 'b']]],
  ['several groups', [['a', 'b'], ['c'], ['a', 'd']]],
])('a page by %s follows an index, with no scan or sort', async (_name, tags) => {
  const path = newPath();
  const store = openSqliteDocumentStore(path);
  await store.write([put('1', { tags: ['a', 'c'] })]);
  await store.close();

  const statements = [];
  const database = recordingConnection(path, statements);
  const query = { tags, below: '9', descending: true, limit: 10 };
  const search = documentSearch(database);
  statements.length = 0;
  expect(search.keys('jobs', query)).toHaveLength(1);
  const steps = statements
    .splice(0)
    .flatMap((sql) => database.prepare(`EXPLAIN QUERY PLAN ${sql}`).all())
    .map(({ detail }) => detail);
  database.close();

  expect(steps.filter((step) => /^SCAN (?!json_each)|TEMP B-TREE/.test(step))).toEqual([]);
  expect(steps[0]).toContain(
    tags ? '(collection=? AND tag=? AND ord<?)' : '(collection=? AND ord<?)',
  );
  for (const probe of steps.filter((step) => step.startsWith('SEARCH tags'))) {
    expect(probe).toContain('tag=? AND ord=? AND key=?');
  }
});

test('a rare text is looked up, with no walk through the collection', async () => {
  const path = newPath();
  const store = openSqliteDocumentStore(path);
  await store.write([put('1', { text: 'femke kok' }), put('2', { text: 'jutta' })]);
  await store.close();

  const statements = [];
  const database = recordingConnection(path, statements);
  const search = documentSearch(database);
  for (const text of ['kok', 'ok', 'k'])
    expect(search.keys('jobs', { text, limit: 10 })).toEqual([1]);
  const visits = statements
    .filter((sql) => sql.includes('AS hit'))
    .map((sql) => database.prepare(`EXPLAIN QUERY PLAN ${sql}`).get().detail);
  database.close();
  expect(visits).toEqual(['SEARCH hit USING INTEGER PRIMARY KEY (rowid=?)']);
});

test('the text index misses no substring, whatever the characters and however texts change', async () => {
  const store = openSqliteDocumentStore(newPath());
  const unit = fc.constantFrom(...'aA "*\n\0ü東📷\u0301\uffff\u{10ffff}');
  const write = fc.tuple(fc.constantFrom('1', '2', '3'), fc.option(fc.string({ unit })));
  const texts = new Map();
  await fc.assert(
    fc.asyncProperty(fc.array(write, { minLength: 1, maxLength: 4 }), async (writes) => {
      await store.write(writes.map(([id, text]) => (text === null ? drop(id) : put(id, { text }))));
      for (const [id, text] of writes) texts.set(id, text ?? '');
      const characters = [...[...texts.values()].join('')];
      for (const length of [1, 2, 3, 5]) {
        for (const start of characters.keys()) {
          const text = characters.slice(start, start + length).join('');
          const expected = [...texts.keys()].filter((id) => texts.get(id).includes(text));
          const found = await store.find('jobs', { text, limit: 9 });
          expect(found.map(({ id }) => id)).toEqual(expected.sort());
        }
      }
    }),
    { numRuns: 40 },
  );
  await store.close();
});
