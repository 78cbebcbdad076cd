import { randomBytes } from 'node:crypto';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BATCH_BYTES, Batches } from '../../../src/files/staging/batches';

const CHUNK_BYTES = 64 * 1024;

test('a fast source is read little further than the batch in hand', async () => {
  const chunks = Array.from({ length: 100 }, () => randomBytes(CHUNK_BYTES));
  let given = 0;
  const source = new Readable({ read: () => source.push(chunks[given++] ?? null) });
  const taken = [];
  for await (const batch of new Batches(source)) {
    taken.push(...batch);
    for (let turn = 0; turn < 5; turn++) await nextTurn();
    expect((given - taken.length) * CHUNK_BYTES).toBeLessThan(BATCH_BYTES + 4 * CHUNK_BYTES);
  }
  expect(Buffer.concat(taken).equals(Buffer.concat(chunks))).toBe(true);
});

test('a trickle is handed over without waiting for more, and leaving keeps the source open', async () => {
  const source = new PassThrough();
  source.write('a little');
  const batches = new Batches(source)[Symbol.asyncIterator]();
  expect(String((await batches.next()).value)).toBe('a little');
  await batches.return();
  expect([source.destroyed, source.isPaused()]).toEqual([false, true]);
});

test.each([
  ['an error', new Error('reset'), /reset/],
  ['a close without an end', undefined, /Premature close/],
])('what came before %s is kept', async (_name, error, words) => {
  const source = new PassThrough();
  const batches = new Batches(source);

  source.write('before');
  setImmediate(() => source.destroy(error));
  const taken = [];
  for await (const batch of batches) taken.push(...batch);
  expect(taken.join('')).toBe('before');
  expect(batches.failure.message).toMatch(words);
});

test('a source that was destroyed beforehand has failed', async () => {
  const source = new PassThrough().destroy();
  await nextTurn();
  const batches = new Batches(source);
  expect(await batches[Symbol.asyncIterator]().next()).toMatchObject({ done: true });
  expect(batches.failure).toBeDefined();
});
