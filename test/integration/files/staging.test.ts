import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { Staging } from '../../../src/files/staging/staging';
import { sha256 } from '../../support/jpeg-bytes';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();
const byteByByte = (bytes) => Readable.from(Array.from(bytes, (byte) => Buffer.of(byte)));
let picture, staging, staged;

beforeEach(async () => {
  const dataDir = newFolder();
  picture = await drawPicture({ width: 16, height: 16 });
  staging = await Staging.open(dataDir, picture.length * 2, 0);
  staged = () => readdirSync(join(dataDir, 'staging'));
});

afterEach(() => staging.close());

test('any stream, up to the limit exactly, becomes a staged picture', async () => {
  const { outcome } = await staging.receive(byteByByte(picture), { earlier: byteByByte(picture) });
  const both = Buffer.concat([picture, picture]);
  expect(outcome).toMatchObject({ size: both.length, sha256: sha256(both) });
  expect(readFileSync(outcome.path)).toEqual(both);
});

test('one byte more is refused at once, and the source stays open for the reply', async () => {
  const source = new PassThrough();
  source.write(Buffer.concat([picture], picture.length * 2 + 1));
  await expect(staging.receive(source)).rejects.toMatchObject({ code: 'too_large' });
  expect(source.destroyed).toBe(false);
  expect(staged()).toEqual([]);
});

test('a source that breaks off is no picture, even after the end marker', async () => {
  async function* breaking() {
    yield picture;
    throw new Error('reset');
  }
  expect(await staging.receive(Readable.from(breaking(), { highWaterMark: 0 }))).toMatchObject({
    reachedEnd: true,
    outcome: { kind: 'interrupted' },
  });
});

test("only files a day old are cleared away, as a newer one may be another process's", async () => {
  await staging.receive(Readable.from([picture]));
  await staging.removeAbandoned(Date.now() + 23 * 3_600_000);
  expect(staged()).toHaveLength(1);
  await staging.removeAbandoned(Date.now() + 25 * 3_600_000);
  expect(staged()).toEqual([]);
});
