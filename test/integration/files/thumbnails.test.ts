import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { renderThumbnail } from '../../../src/files/thumbnails/render';
import { scratchFolders } from '../../support/scratch';
import { withGainMap } from '../metadata/fixtures';

const newFolder = scratchFolders();
const plain = (width, height, background) =>
  sharp({ create: { width, height, channels: 3, background } })
    .jpeg()
    .toBuffer();
const coarse = (image) => image.resize(8, 8, { fit: 'fill' }).raw().toBuffer();

function thumbnailOf(bytes, pixels = 800) {
  const path = join(newFolder(), 'a.jpg');
  writeFileSync(path, bytes);
  return renderThumbnail(path, pixels);
}

/** `second` behind `main`, which the MPF index calls a large thumbnail. */
function withPreview(main, second) {
  const bytes = withGainMap(main, second, [], []);
  bytes.writeUInt32BE(0x010002, bytes.indexOf('MPF\0') + 4 + 42);
  return bytes;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('orientation %d comes out upright', async (orientation) => {
  const stored = await sharp(await drawPicture({ width: 400, height: 300 }))
    .withMetadata({ orientation })
    .toBuffer();
  const thumbnail = await thumbnailOf(stored, 240);
  const upright = await sharp(stored).autoOrient().toBuffer();
  const [got, wanted] = [await coarse(sharp(thumbnail)), await coarse(sharp(upright))];
  expect(Math.max(...got.map((level, index) => Math.abs(level - wanted[index])))).toBeLessThan(12);
  const { width, height, exif } = await sharp(thumbnail).metadata();
  expect([width, height, exif]).toEqual(
    orientation < 5 ? [240, 180, undefined] : [180, 240, undefined],
  );
});

test.each([
  [
    'is used when it is good enough',
    async (main) => withPreview(main, await plain(900, 600, 'blue')),
    'blue',
  ],
  [
    'is passed over when too small',
    async (main) => withPreview(main, await plain(600, 400, 'blue')),
    'red',
  ],
  [
    'is passed over when of another shape',
    async (main) => withPreview(main, await plain(900, 675, 'blue')),
    'red',
  ],
  [
    'is passed over when cut off',
    async (main) => withPreview(main, await plain(900, 600, 'blue')).subarray(0, -1500),
    'red',
  ],
  [
    'is not a gain map',
    async (main) => withGainMap(main, await plain(900, 600, 'blue'), [], []),
    'red',
  ],
])('an embedded preview %s', async (_name, make, colour) => {
  const thumbnail = sharp(await thumbnailOf(await make(await plain(1500, 1000, 'red'))));
  const { dominant } = await thumbnail.stats();
  expect([dominant.b > dominant.r ? 'blue' : 'red', (await thumbnail.metadata()).width]).toEqual([
    colour,
    800,
  ]);
});
