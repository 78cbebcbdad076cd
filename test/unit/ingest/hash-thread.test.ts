import { randomBytes } from 'node:crypto';
import { HashThread } from '../../../src/ingest/hash-thread';
import { sha256 } from '../../support/jpeg-bytes';

const hashes = new HashThread();
afterAll(() => hashes.close());

const hashOf = async (batches) =>
  (
    await hashes.run(async (feed) => {
      for (const chunks of batches) await feed(chunks);
    })
  ).sha256;

test('uploads at the same time each get their own hash, whatever the size of their batches', async () => {
  const uploads = [[], [[0]], [[1, 2], [70_000]], [[3_000_000], [5], [1_048_576, 65_536], [9]]].map(
    (batches) => batches.map((sizes) => sizes.map((size) => randomBytes(size))),
  );
  expect(await Promise.all(uploads.map(hashOf))).toEqual(
    uploads.map((batches) => sha256(Buffer.concat(batches.flat()))),
  );
});

test('an upload that fails keeps its own error', async () => {
  const failing = hashes.run(async (feed) => {
    await feed([Buffer.from('half')]);
    throw new Error('too large');
  });
  await expect(failing).rejects.toThrow('too large');
});

test('if the thread dies, that upload fails rather than get a wrong hash, and the next works', async () => {
  const cut = hashes.run(async (feed) => {
    await feed([Buffer.from('first')]);
    await hashes.close();
    expect(await hashOf([[Buffer.from('next')]])).toBe(sha256(Buffer.from('next')));
    await feed([Buffer.from('second')]);
  });
  await expect(cut).rejects.toThrow('The thread that hashes uploads has stopped');
});
