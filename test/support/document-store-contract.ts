import fc from 'fast-check';
import { storeUnderTest } from './store-under-test';
import { waitFor } from './wait';

export const put = (id, fields = {}, collection = 'jobs') => ({
  collection,
  id,
  document: { id, order: id, tags: [], position: 'p1', body: { id }, ...fields },
});
export const drop = (id, collection = 'jobs') => ({ collection, id, document: undefined });

/** The port's comments, as code over an array. */
export function expectedMatches(documents, { tags = [], text, above, below, descending }) {
  const found = documents
    .filter((one) => tags.every((group) => group.some((tag) => one.tags.includes(tag))))
    .filter((one) => [text ?? []].flat().every((each) => one.text?.includes(each)))
    .filter(
      ({ order }) =>
        (above === undefined || order > above) && (below === undefined || order < below),
    )
    .sort((a, b) => (a.order < b.order ? -1 : 1));
  return descending ? found.reverse() : found;
}

/** What every DocumentStore adapter must do. `storeUnderTest` describes `open`. */
export function documentStoreContract(open) {
  const subject = storeUnderTest(open);
  let store;
  beforeEach(() => {
    store = subject.store;
  });

  /** The ids that a query finds, having checked that `count` agrees. */
  async function found(filter, collection = 'jobs') {
    const documents = await store.find(collection, { ...filter, limit: 100 });
    expect(await store.count(collection, filter)).toBe(documents.length);
    return documents.map(({ id }) => id);
  }

  test('finds the documents that have each of several texts, in any order', async () => {
    await store.write([
      put('a', { text: 'kok wins in oslo' }),
      put('b', { text: 'oslo kok' }),
      put('c', { text: 'kok' }),
    ]);
    expect(await found({ text: ['oslo', 'kok'] })).toEqual(['a', 'b']);
    expect(await found({ text: ['in', 'kok'] })).toEqual(['a']);
    expect(await found({ text: ['k', 'os'] })).toEqual(['a', 'b']);
    expect(await found({ text: [] })).toEqual(['a', 'b', 'c']);
  });

  test('counts each tag that has a prefix', async () => {
    await store.write([
      put('a', { tags: ['t:1', 't:2', 's:1'] }),
      put('b', { tags: ['t:1', 'u'] }),
      put('c', { tags: ['t:3'] }),
      put('d', { tags: ['t:1'] }, 'others'),
    ]);
    await store.write([drop('c')]);
    expect(Object.fromEntries(await store.countTags('jobs', 't:'))).toEqual({ 't:1': 2, 't:2': 1 });
  });

  test('gets those of the ids that exist, once each and as written', async () => {
    const changes = [put('a', { tags: ['y', 'x'], text: 'Müller' }), put('b'), put('A')];
    await store.write(changes);
    const documents = await (await subject.connect()).get('jobs', ['b', 'missing', 'a', 'b']);
    documents.sort((a, b) => (a.id < b.id ? -1 : 1));
    expect(documents).toEqual([changes[0].document, changes[1].document]);
    expect(await store.get('jobs', [])).toEqual([]);
    expect(await store.get('unknown', ['a'])).toEqual([]);
  });

  test.each([
    'null',
    'false',
    '0',
    '""',
    '[1.5,[null],"007"]',
    '{"$set":{"a.b":1},"_id":2,"":3,"a\\u0000b":"\\ud800 📷","__proto__":{"x":1}}',
  ])('keeps the body %s', async (json) => {
    await store.write([put('a', { body: JSON.parse(json) })]);
    expect(JSON.stringify((await store.get('jobs', ['a']))[0].body)).toBe(json);
  });

  test('keeps collections apart, and clears them all', async () => {
    await store.write([
      put('a', { tags: ['x'] }),
      put('a', { tags: ['y'] }, 'users'),
      put('b', {}, 'users'),
    ]);
    await store.write([drop('b')]);
    expect(await found({}, 'users')).toEqual(['a', 'b']);
    expect(await found({ tags: [['x']] }, 'users')).toEqual([]);
    await store.clear();
    expect([await found({}), await found({}, 'users')]).toEqual([[], []]);
    await store.write([put('a')]);
    expect([await found({}), await found({ tags: [['x']] })]).toEqual([['a'], []]);
  });

  test('a write replaces the whole document, and its index with it', async () => {
    await store.write([
      put('a', { tags: ['old', 'kept'], text: 'was' }),
      put('b', { tags: ['kept'] }),
    ]);
    const moved = put('a', { order: 'c', tags: ['kept', 'new'], position: 'p2', body: 1 });
    await store.write([moved]);
    expect(await store.get('jobs', ['a'])).toEqual([moved.document]);
    expect(await found({ tags: [['kept']] })).toEqual(['b', 'a']);
    expect(await found({ tags: [['old']] })).toEqual([]);
    expect(await found({ text: 'was' })).toEqual([]);
  });

  test('the last change to a document wins, and an empty batch is fine', async () => {
    await store.write([
      put('a'),
      drop('a'),
      drop('b'),
      put('b', { body: 1 }),
      put('b', { body: 2 }),
    ]);
    await store.write([]);
    expect(await store.find('jobs', { limit: 10 })).toMatchObject([{ id: 'b', body: 2 }]);
  });

  describe('a guarded change', () => {
    const at = (position, guard = {}) => ({
      ...put('a', { position, body: { $set: '$position' }, tags: ['$x'] }),
      guard: { below: position, ...guard },
    });
    const positionAfter = async (...changes) => {
      await store.write(changes);
      return (await store.get('jobs', ['a']))[0]?.position;
    };

    test('never moves a document back', async () => {
      expect(await positionAfter(at('p2'))).toBe('p2');
      expect(await positionAfter(at('p1'), { ...drop('a'), guard: { below: 'p2' } })).toBe('p2');
      await store.write([at('p3'), at('p1')]);
      expect(await store.get('jobs', ['a'])).toEqual([at('p3').document]);
    });

    test('does not bring back what a later one deleted, until the store is cleared', async () => {
      await store.write([at('p1'), { ...drop('a'), guard: { below: 'p3' } }]);
      expect(await positionAfter(at('p2'))).toBeUndefined();
      expect([await found({}), await found({ tags: [['$x']] })]).toEqual([[], []]);
      expect(await positionAfter(at('p4'))).toBe('p4');
      await store.write([{ ...drop('a'), guard: { below: 'p5' } }]);
      await store.clear();
      expect(await positionAfter(at('p1'))).toBe('p1');
    });

    test('with a lower bound needs a document that has reached it', async () => {
      expect(await positionAfter(at('p3', { atLeast: '' }))).toBeUndefined();
      expect(await positionAfter(at('p1'), at('p3', { atLeast: 'p2' }))).toBe('p1');
      expect(await positionAfter(at('p3', { atLeast: 'p1' }))).toBe('p3');
      expect(await positionAfter(at('p2', { atLeast: 'p1' }))).toBe('p3');
    });

    test('lets the latest of several racing writers win', async () => {
      const other = await subject.connect();
      await Promise.all(
        [3, 8, 1, 9, 5, 2].map((n) => (n % 2 ? store : other).write([at(`p${n}`)])),
      );
      expect(await positionAfter()).toBe('p9');
    });
  });

  test('a failed batch leaves each document whole', async () => {
    await store.write([put('a', { tags: ['old'] })]);
    await expect(store.write([put('b'), put('a', { tags: ['new'], body: 1n })])).rejects.toThrow();
    expect(await store.find('jobs', { tags: [['old']], limit: 10 })).toMatchObject([
      { body: { id: 'a' } },
    ]);
    expect(await found({ tags: [['new']] })).toEqual([]);
  });

  test('orders as plain strings, within exclusive bounds', async () => {
    const orders = ['10', '9', 'B', '_', 'a', 'a ', 'a-1'];
    await store.write(orders.toReversed().map((order) => put(order)));
    expect(await found({})).toEqual(orders);
    expect(await found({ above: '9', below: 'a ' })).toEqual(['B', '_', 'a']);
    expect(await found({ above: '9', below: 'a ', descending: true })).toEqual(['a', '_', 'B']);
    expect(await store.find('jobs', { descending: true, limit: 1 })).toMatchObject([{ id: 'a-1' }]);
  });

  test('needs one tag from each group; an empty group matches nothing', async () => {
    await store.write([put('a', { tags: ['x', 'y'] }), put('b', { tags: ['y', 'z'] }), put('c')]);
    expect(await found({ tags: [] })).toEqual(['a', 'b', 'c']);
    expect(await found({ tags: [['x', 'y']] })).toEqual(['a', 'b']);
    expect(await found({ tags: [['y'], ['z', 'w']] })).toEqual(['b']);
    expect(await found({ tags: [['X']] })).toEqual([]);
    expect(await found({ tags: [[]] })).toEqual([]);
    expect(await found({ tags: [['y'], []] })).toEqual([]);
  });

  test('searches text literally and with case', async () => {
    await store.write([
      put('a', { text: "100% (Müller) a_b\n.*\\ o'c" }),
      put('b', { text: 'axb 1000' }),
      put('c'),
    ]);
    for (const text of ['0%', '(Mü', 'a_b', '.*', '\\', "'", 'b\n.']) {
      expect(await found({ text })).toEqual(['a']);
    }
    for (const text of ['müller', 'Muller', 'a.b', '$text', 'a\0'])
      expect(await found({ text })).toEqual([]);
  });

  test('takes thousands of changes, ids and tags at once', async () => {
    const ids = Array.from({ length: 2500 }, (_, n) => String(n).padStart(4, '0'));
    await store.write(ids.map((id) => put(id, { tags: [`bundle:${id}`] })));
    const group = ids.map((id) => `bundle:${id}`);
    expect(await store.get('jobs', ids)).toHaveLength(2500);
    expect(await store.count('jobs', { tags: [group] })).toBe(2500);
    const page = await store.find('jobs', { tags: [group], descending: true, limit: 2 });
    expect(page.map(({ id }) => id)).toEqual(['2499', '2498']);
  });

  test('finds a text that is everywhere, in one stretch, scattered or rare', async () => {
    const changes = Array.from({ length: 1400 }, (_, n) =>
      put(String(n).padStart(4, '0'), {
        tags: [`of:${n % 3}`, `half:${n % 2}`],
        text: `skating ${n < 700 ? 'heat' : 'final'} ${n % 5 < 2 ? 'kok' : ''} #${n}.`,
      }),
    );
    await store.write(changes);
    const documents = changes.map(({ document }) => document);
    for (const text of ['skating', 'heat', 'final', 'kok', 'he', '#77.', 'heat final']) {
      for (const tags of [[], [['of:0', 'of:1'], ['half:1']]]) {
        for (const bounds of [{}, { descending: true }, { above: '0690', below: '1300' }]) {
          const filter = { text, tags, ...bounds };
          expect(await store.find('jobs', { ...filter, limit: 7 })).toEqual(
            expectedMatches(documents, filter).slice(0, 7),
          );
        }
      }
    }
  });

  test('answers any query as the plain definition does, after any changes', async () => {
    const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
    const tags = fc.array(fc.constantFrom('a', 'b', 'c', 'ü"\\'), { maxLength: 4 });
    const rank = fc.constantFrom('0', '1', '2', '3');
    const text = optional(fc.constantFrom('x', 'xy', 'Y'));
    const change = fc
      .tuple(fc.nat(15).map(String), fc.option(fc.record({ rank, tags, text })))
      .map(([id, one]) =>
        one ? put(id, { order: one.rank + id, tags: one.tags, text: one.text }) : drop(id),
      );
    const query = fc.record({
      tags: fc.array(tags, { maxLength: 3 }),
      text,
      above: optional(rank),
      below: optional(rank),
      descending: fc.boolean(),
      limit: fc.integer({ min: 1, max: 5 }),
    });
    const changes = fc.array(change, { minLength: 20, maxLength: 50 });

    await fc.assert(
      fc.asyncProperty(changes, fc.array(query, { minLength: 20 }), async (batch, queries) => {
        await store.clear();
        await store.write(batch);
        const latest = new Map(batch.map(({ id, document }) => [id, document]));
        for (const { limit, ...filter } of queries) {
          const expected = expectedMatches([...latest.values()].filter(Boolean), filter);
          expect(await store.find('jobs', { ...filter, limit })).toEqual(expected.slice(0, limit));
          expect(await store.count('jobs', filter)).toBe(expected.length);
        }
      }),
      { numRuns: 30 },
    );
  });

  test('every method is unavailable during an outage, and works after it', async () => {
    await store.write([put('a')]);
    await subject.duringOutage(() => [
      store.get('jobs', ['a']),
      store.find('jobs', { limit: 1 }),
      store.count('jobs', {}),
      store.write([put('a')]),
      store.clear(),
    ]);
    await waitFor(() => store.write([put('b')]).then(() => true));
    expect(await found({ above: 'a' })).toEqual(['b']);
  });
}
