import sharp from 'sharp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { firstScanFault } from '../../../src/jpeg/scan-fault';
import { insertAt } from '../../support/jpeg-bytes';

const faultOf = (bytes) =>
  firstScanFault([bytes.subarray(0, 999), Buffer.alloc(0), bytes.subarray(999)].values());
let picture, other;
beforeAll(async () => {
  picture = await drawPicture({ seed: 1, width: 333, height: 222, grain: true });
  other = await drawPicture({ seed: 2, width: 333, height: 250, grain: true });
});

test.each([
  ['4:2:0', (image) => image.jpeg()],
  ['4:4:4', (image) => image.jpeg({ chromaSubsampling: '4:4:4', quality: 100 })],
  ['standard tables', (image) => image.jpeg({ optimiseCoding: false })],
  ['grey', (image) => image.toColourspace('b-w').jpeg()],
  ['CMYK', (image) => image.toColourspace('cmyk').jpeg()],
])(
  'a sound picture (%s) has none, and one with a piece missing or doubled has',
  async (_, encode) => {
    const bytes = await encode(sharp(picture)).toBuffer();
    const at = bytes.length - 4000;
    expect(faultOf(bytes)).toBeUndefined();
    for (const from of [at - 1500, at + 1500])
      expect(
        faultOf(Buffer.concat([bytes.subarray(0, at), bytes.subarray(from)])),
      ).toBeGreaterThanOrEqual(at);
  },
);

test('parts of two pictures have one, after the seam', () => {
  const mixture = Buffer.concat([picture.subarray(0, 9000), other.subarray(9000)]);
  expect(faultOf(mixture)).toBeGreaterThanOrEqual(9000);
});

test('zeros before the end marker are none, and a progressive picture is not judged', async () => {
  expect(faultOf(insertAt(picture, picture.length - 2, Buffer.alloc(500)))).toBeUndefined();
  const progressive = await sharp(picture).jpeg({ progressive: true }).toBuffer();
  expect(faultOf(insertAt(progressive, 5000, Buffer.alloc(500, 7)))).toBeUndefined();
});
