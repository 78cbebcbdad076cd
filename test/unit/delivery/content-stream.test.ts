import { randomBytes } from 'node:crypto';
import { renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ContentStream } from '../../../src/delivery/content-stream';
import { FileCache } from '../../../src/delivery/file-cache';
import { LocalFiles } from '../../../src/delivery/local-file';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();
const MB = 1024 * 1024;

/** Like a socket, it reads each chunk only some time after it was handed over. */
async function send(source, highWaterMark = 16 * 1024) {
  const received = [];
  const buffers = new Set();
  const socket = new Writable({
    highWaterMark,
    write(chunk, _encoding, done) {
      buffers.add(chunk.buffer);
      setTimeout(() => (received.push(Buffer.from(chunk)), done()), 1);
    },
  });
  const stream = new ContentStream(source);
  await pipeline(stream, socket);
  return { bytes: Buffer.concat(received), buffers };
}

function saved(bytes) {
  const path = join(newFolder(), 'picture');
  writeFileSync(path, bytes);
  return path;
}

describe('from the disk', () => {
  test('a head goes in front of the rest of the file', async () => {
    const [head, file] = [Buffer.from('new header'), randomBytes(8 * MB + 17)];
    const source = { head, path: saved(file), start: 100 };
    const { bytes } = await send(source);
    expect(bytes.equals(Buffer.concat([head, file.subarray(100)]))).toBe(true);
  });

  test('transfers at different speeds each get their own file', async () => {
    const files = [1, 2, 3].map(() => randomBytes(6 * MB));
    const sent = await Promise.all(
      files.map((file, index) => send({ path: saved(file) }, index * 1.5 * MB + 1)),
    );
    expect(sent.map(({ bytes }, index) => bytes.equals(files[index]))).toEqual([true, true, true]);
  });

  test('a file that is gone fails the stream', async () => {
    const source = { path: join(newFolder(), 'gone') };
    await expect(send(source, 1)).rejects.toMatchObject({ code: 'ENOENT' });
  });
});

describe('from memory', () => {
  test.each([
    [1, 0],
    [MB, 0],
    [MB, MB],
    [2 * MB, MB],
    [3 * MB + 17, 100],
    [3 * MB + 17, MB + 5],
  ])('a file of %i bytes is sent from byte %i, behind its head', async (size, start) => {
    const [head, file] = [Buffer.from('new header'), randomBytes(size)];
    const { bytes } = await new LocalFiles().use({ head, path: saved(file), start }, send);
    expect(bytes.equals(Buffer.concat([head, file.subarray(start)]))).toBe(true);
  });

  test('the destinations of a picture share one reading of it', async () => {
    const [files, path] = [new LocalFiles(), saved(randomBytes(3 * MB))];
    const sent = await Promise.all([1, 2, 3].map(() => files.use({ path }, send)));
    sent.push(await files.use({ path }, send));
    expect(new Set(sent.flatMap(({ buffers }) => [...buffers])).size).toBe(3);
  });

  test('a file that ends before its image should begin is not sent', async () => {
    const content = { head: Buffer.from('new header'), path: saved('cut'), start: 100 };
    await expect(new LocalFiles().use(content, send)).rejects.toThrow(
      'Transfer failed: our copy of the picture cannot be read (it is cut short)',
    );
  });

  test('a file that was replaced is read again', async () => {
    const [files, path] = [new LocalFiles(), saved('old')];
    await files.use({ path }, send);
    renameSync(saved('new'), path);
    expect(String((await files.use({ path }, send)).bytes)).toBe('new');
  });

  test('more pictures at once than memory may hold all arrive whole', async () => {
    const files = new LocalFiles();
    const pictures = Array.from({ length: 8 }, () => randomBytes(11 * MB));
    const paths = pictures.map(saved);
    for (const order of [paths, paths.toReversed()]) {
      const isWhole = async (path) =>
        (await files.use({ path }, send)).bytes.equals(pictures[paths.indexOf(path)]);
      expect(await Promise.all(order.map(isWhole))).toEqual(Array(8).fill(true));
    }
  });
});

describe('the cache', () => {
  const borrow = (cache, path = saved(randomBytes(2 * MB))) => cache.lend(path, statSync(path));

  test('takes no file of over half its size, and none while all its room is lent', async () => {
    const cache = new FileCache(4);
    expect(await borrow(cache, saved(randomBytes(2 * MB + 1)))).toBeUndefined();
    const [first] = [await borrow(cache), await borrow(cache)];
    expect(await borrow(cache)).toBeUndefined();
    first.end(true);
    expect(await borrow(cache)).toBeDefined();
  });

  test.each([true, false])(
    'blocks are used again only if their transfer was done: %s',
    async (isDone) => {
      const cache = new FileCache(4);
      const [first] = [await borrow(cache), await borrow(cache)];
      first.end(isDone);
      expect((await borrow(cache)).blocks.includes(first.blocks[0])).toBe(isDone);
    },
  );

  test('a file that turns out shorter is refused, and takes no room', async () => {
    const cache = new FileCache(4);
    const path = saved(randomBytes(2 * MB));
    const stats = statSync(path);
    writeFileSync(path, 'cut');
    await expect(cache.lend(path, stats)).rejects.toThrow('cut short');
    expect([await borrow(cache), await borrow(cache)]).not.toContain(undefined);
  });
});
