import childProcess from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { Sizes } from '../../../src/application/pipeline/sizes';
import { bytesOf } from '../../../src/common/content-file';
import { causeOfFailure } from '../../../src/domain/deliveries/causes';
import { Resizer } from '../../../src/files/resizing/resizer';
import { adobeRgbProfile, iccSegments } from '../../../src/jpeg/icc';
import { serializeHeader } from '../../../src/jpeg/segments';
import '../../support/native-errors';
import { waitFor } from '../../support/wait';
import { segment, withSegments } from './fixtures';
import { skipAloud, testWithExiv2, workbench } from './workbench';

const bench = workbench();
const resizer = new Resizer();
afterAll(() => resizer.close());

/** One picture, to be given sizes. `head` stands for a destination's own metadata. */
function sizesOf(original) {
  const path = bench.saved(original);
  const sizes = new Sizes({
    originals: { pathOf: () => path },
    copies: { folderOf: () => dirname(path) },
    engine: bench.engine,
    resizer,
  });
  return {
    files: () => readdirSync(dirname(path)),
    async apply(size, head?) {
      const copy = head ? { path, head, start: 2 } : { path };
      const { content, warnings } = await sizes.apply({}, copy, size, new AbortController().signal);
      return { bytes: await buffer(bytesOf(content)), warnings };
    },
  };
}

const resized = async (original, size) => (await sizesOf(original).apply(size)).bytes;
const stored = (bytes) => sharp(bytes, { ignoreIcc: true }).raw().toBuffer();
const distance = (a, b) =>
  a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

async function tagged(bytes, ...assignments) {
  const path = bench.saved(bytes);
  const writeArgs = ['-overwrite_original', ...assignments];
  await bench.exiftool.write(path, {}, { writeArgs, useMWG: false });
  return readFileSync(path);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('orientation %i comes out upright', async (orientation) => {
  const original = await tagged(
    await bench.picture({ width: 400, height: 240 }),
    ...['IFD0', 'XMP-tiff'].map((group) => `-${group}:Orientation#=${orientation}`),
    ...['-ExifIFD:ExifImageWidth=400', '-XMP-exif:ExifImageHeight=240'],
  );
  const bytes = await resized(original, { long_edge: 200 });
  const [width, height] = orientation < 5 ? [200, 120] : [120, 200];
  const upright = await sharp(original).autoOrient().resize(width).raw().toBuffer();
  expect(distance(await stored(bytes), upright)).toBeLessThan(4);
  expect(await bench.tagsOf(bytes)).toMatchObject({
    'File:ImageWidth': width,
    'ExifIFD:ExifImageWidth': width,
    'XMP-exif:ExifImageHeight': height,
    'IFD0:Orientation': 'Horizontal (normal)',
    'XMP-tiff:Orientation': 'Horizontal (normal)',
  });
});

describe.each(['a profile', 'EXIF alone'])('Adobe RGB, marked by %s', (mark) => {
  // The same green in both spaces, by the matrices of the two standards.
  const [ADOBE, SRGB] = [
    [100, 160, 80],
    [57, 161, 71],
  ];
  const colorOf = async (bytes) => [...(await stored(bytes)).subarray(0, 3)];
  async function original() {
    const [r, g, b] = ADOBE;
    const flat = sharp({
      create: { width: 300, height: 200, channels: 3, background: { r, g, b } },
    });
    const bytes = await flat.jpeg({ quality: 100 }).toBuffer();
    return mark === 'a profile'
      ? withSegments(bytes, serializeHeader(iccSegments(adobeRgbProfile())).subarray(2))
      : tagged(bytes, '-ExifIFD:ColorSpace#=65535', '-InteropIFD:InteropIndex#=R03');
  }

  test('is converted for sRGB, also if it is small enough', async () => {
    const bytes = await resized(await original(), { long_edge: 2048, color: 'srgb' });
    expect(distance(await colorOf(bytes), SRGB)).toBeLessThan(2);
    const tags = await bench.tagsOf(bytes);
    expect(tags['ICC_Profile:ProfileDescription']).toMatch(/sRGB/);
    expect(tags['InteropIFD:InteropIndex'] ?? 'R98').toMatch(/^R98/);
  });

  test('otherwise keeps its numbers, with the profile that gives them their meaning', async () => {
    const bytes = await resized(await original(), { long_edge: 100 });
    expect(distance(await colorOf(bytes), ADOBE)).toBeLessThan(2);
    const shown = await sharp(bytes).withIccProfile('srgb').png().toBuffer();
    expect(distance(await colorOf(shown), SRGB)).toBeLessThan(2);
  });
});

test('a picture that fits is not encoded again', async () => {
  const original = await bench.picture();
  const size = { long_edge: 320, max_bytes: original.length, quality: 50, color: 'srgb' };
  expect((await resized(original, size)).equals(original)).toBe(true);
});

test('max_bytes lowers the quality first, to 60, and then the size', async () => {
  const original = await bench.picture({ width: 600, height: 400, grain: true });
  const made = async (max_bytes) => {
    const bytes = await resized(original, { max_bytes });
    expect(bytes.length / max_bytes).toBeLessThanOrEqual(1);
    expect(bytes.length / max_bytes).toBeGreaterThan(0.5);
    const readArgs = ['-JPEGQualityEstimate', '-ImageWidth'];
    return bench.exiftool.readRaw(bench.saved(bytes), { readArgs });
  };
  const [slightly, much] = [await made(150_000), await made(40_000)];
  expect([slightly.ImageWidth, much.JPEGQualityEstimate]).toEqual([600, 60]);
  expect(slightly.JPEGQualityEstimate).toBeGreaterThan(60);
  expect(much.ImageWidth).toBeLessThan(500);
});

test('destinations of one size share its pixels, each under its own metadata', async () => {
  const picture = sizesOf(await bench.picture({ width: 600, height: 400, grain: true }));
  const headWith = (comment) => withSegments(Buffer.from([0xff, 0xd8]), segment(0xfe, comment));
  const comments = ['For the wire', 'For the club, at some length'];
  const copies = await Promise.all(
    comments.map((each) => picture.apply({ long_edge: 300, max_bytes: 30_000 }, headWith(each))),
  );
  for (const [index, { bytes }] of copies.entries())
    expect((await bench.tagsOf(bytes))['File:Comment']).toBe(comments[index]);
  expect(picture.files()).toEqual(['pixels-300px-30000b.jpg', 'source.jpg']);
});

test('a picture that cannot be decoded, or is past the limit, fails alone and leaves nothing', async () => {
  const sound = await bench.picture();
  const frame = sound.indexOf(Buffer.from([0xff, 0xc0]));
  const claiming = (edge) => {
    const bytes = Buffer.from(sound);
    for (const at of [5, 7]) bytes.writeUInt16BE(edge, frame + at);
    return sizesOf(bytes);
  };
  const [huge, short] = [claiming(60_000), claiming(4000)];
  await expect(huge.apply({ long_edge: 100 })).rejects.toThrow(
    '3600 megapixels, and the limit is 300',
  );
  await expect(short.apply({ long_edge: 100 })).rejects.toThrow(/^The picture cannot be resized: /);
  expect(short.files()).toEqual(['source.jpg']);
  expect((await sharp(await resized(sound, { long_edge: 100 })).metadata()).width).toBe(100);
});

test('metadata that fills max_bytes has a cause of its own', async () => {
  const original = withSegments(await bench.picture(), segment(0xfe, 'x'.repeat(20_000)));
  const { message } = await resized(original, { max_bytes: 15_000 }).catch((error) => error);
  expect(causeOfFailure(message)).toBe('size_too_small');
});

test('a picture outlasts one death of the process that resizes it', async () => {
  resizer.close();
  const fork = jest.spyOn(childProcess, 'fork');
  const making = resized(await bench.picture({ width: 3000, height: 2000, grain: true }), {
    max_bytes: 200_000,
  });
  (await waitFor(() => fork.mock.results[0])).value.kill('SIGKILL');
  expect((await making).length).toBeLessThanOrEqual(200_000);
  expect(fork).toHaveBeenCalledTimes(2);
  fork.mockRestore();
});

/** What describes the old pixels, the old previews, or where things lie in the file. */
const EXIFTOOL_MAY_CHANGE =
  /^(SourceFile|errors|warnings|System:|ExifTool:|Composite:|File:|IFD1:|MPF\d:|MPImage\d:|JUMBF:|CBOR:|JSON:|Jpeg2000:|Adobe:|Ducky:|PhotoMechanic:|FotoStation:|APP\d+:|AROT:|FlashPix:|XMP-(GImage|GDepth|xmpNote):)|:(\w*Image(Width|Height|Length)|Orientation|\w*Thumbnail\w*|Preview\w+|\w+Offset)$/;
const EXIV2_MAY_CHANGE =
  /^(Exif\.(Thumbnail|\w+Preview)|Xmp\.(GImage|GDepth|xmpNote|xmp\.Thumbnails))|^\S+\.(\w*Image(Width|Length)|Pixel[XY]Dimension|Orientation|ExifTag|GPSTag|InteroperabilityTag|MakerNote|Offset|Preview\w*)( |$)/;
const CMYK_MAY_CHANGE = /^ICC|[:.](ColorSpace|ColorMode|ICCProfile\w*)( |$)/;

const folder = process.env.IMAGEBUNDLE_CORPUS;
if (!folder) skipAloud('the corpus, resized', 'IMAGEBUNDLE_CORPUS is not set');
else
  describe.each(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')))(
    '$file, resized',
    ({ file, traits }) => {
      const original = readFileSync(join(folder, file));
      const isConverted = (tag) => traits.includes('cmyk') && CMYK_MAY_CHANGE.test(tag);
      let bytes, warnings, edge;
      beforeAll(async () => {
        const { width, height } = await sharp(original).metadata();
        edge = Math.min(Math.max(width, height) - 1, 200);
        ({ bytes, warnings } = await sizesOf(original).apply({ long_edge: edge }));
      });

      test('has the same fields in ExifTool, and no old preview or trailer', async () => {
        const fieldsOf = async (each) => ({
          ...(await bench.read(each)).metadata,
          width: 0,
          height: 0,
          megapixels: 0,
        });
        expect(await fieldsOf(bytes)).toEqual(await fieldsOf(original));
        const [was, is] = [await bench.tagsOf(original), await bench.tagsOf(bytes)];
        const changed = Object.keys(was).filter(
          (tag) =>
            !EXIFTOOL_MAY_CHANGE.test(tag) &&
            !isConverted(tag) &&
            JSON.stringify(is[tag]) !== JSON.stringify(was[tag]),
        );
        expect(changed.map((tag) => [tag, was[tag], is[tag]])).toEqual([]);
        expect(Object.keys(is).join()).not.toMatch(
          /:(Preview|Thumbnail)Image,|PhotoshopThumbnail|MPImage/,
        );
        expect(Math.max(is['File:ImageWidth'], is['File:ImageHeight'])).toBe(edge);
        expect(bytes.subarray(-2).toString('hex')).toBe('ffd9');
        const losses = { c2pa: /C2PA/, mpf: /gain map/ };
        expect(warnings.join()).toMatch(losses[traits.find((each) => each in losses)] ?? /^$/);
      });

      test('looks the same', async () => {
        // By way of PNG, as a JPEG that is shrunk while it is decoded loses its edge.
        const shown = async (each) =>
          sharp(
            await sharp(each)
              .autoOrient()
              .toColourspace('srgb')
              .png({ compressionLevel: 0 })
              .toBuffer(),
          )
            .resize(4, 4, { fit: 'fill' })
            .raw()
            .toBuffer();
        expect(distance(await shown(bytes), await shown(original))).toBeLessThan(4);
      });

      testWithExiv2('has the same fields in Exiv2', () => {
        const [was, is] = [bench.exiv2(original).tags, bench.exiv2(bytes).tags];
        const kept = was.filter((tag) => !EXIV2_MAY_CHANGE.test(tag) && !isConverted(tag));
        expect(kept.filter((tag) => !is.includes(tag))).toEqual([]);
      });
    },
  );
