import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { JpegStructure } from '../../../src/jpeg/structure';
import { insertAt, segment, withThumbnail } from '../../support/jpeg-bytes';

function verdictOf(bytes, chunkSizes = [bytes.length]) {
  const structure = new JpegStructure();
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = chunkSizes[turn % chunkSizes.length];
    structure.push(bytes.subarray(at, at + size));
    at += size;
  }
  return structure.verdict;
}

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const FRAME = 'ffc0 000b 08 0001 0001 01 011100';
const SCAN = 'ffda 0008 01 0100 003f00';
const chunkings = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });

let baseline, progressive, samples;
beforeAll(async () => {
  baseline = await drawPicture({ width: 48, height: 32, grain: true });
  progressive = await sharp(baseline).jpeg({ progressive: true }).toBuffer();
  const restarts = hex(`ffd8 ${FRAME} ${SCAN} 12ff00 ffd0 34 ffffd1 ffff00 56 ffffffd9`);
  samples = [baseline, progressive, withThumbnail(baseline, progressive).bytes, restarts];
});

test('baseline and progressive pictures, thumbnails and restart markers are whole', () => {
  expect(samples.map((bytes) => verdictOf(bytes).kind)).toEqual(Array(4).fill('whole'));
});

test('every strict prefix of the main image is cut', () => {
  for (const bytes of samples) {
    const kinds = Array.from(bytes, (_, length) => verdictOf(bytes.subarray(0, length)).kind);
    expect(new Set(kinds)).toEqual(new Set(['cut']));
  }
});

test.each([
  ['text', Buffer.from('hello')],
  ['a PNG', hex('89504e470d0a1a0a')],
  ['a TIFF-based RAW that holds a JPEG', hex(`49492a00 ffd8 ${FRAME} ${SCAN} 00 ffd9`)],
  ['an MP3', hex('fffb9000')],
  ['a start marker and then no marker', hex('ffd80000')],
])('%s is not a JPEG', (_name, bytes) => {
  expect(verdictOf(bytes)).toEqual({ kind: 'not_jpeg' });
});

test.each([
  ['ffd8 ffd9', 'an end marker before any picture data, at byte 3'],
  [`ffd8 ${SCAN}`, 'picture data before the frame header'],
  [`ffd8 ${FRAME} ${FRAME}`, 'a second frame header'],
  [`ffd8 ${FRAME} ${SCAN} 1234 ffd8`, 'a second picture starts inside the first'],
  [`ffd8 ${FRAME} ${SCAN} 1234 ff05`, 'the unknown marker FF05'],
  ['ffd8 ffc0 000c', 'a frame header of impossible length'],
  [`ffd8 ${FRAME} ffda 0100`, 'a scan header of impossible length'],
  ['ffd8 ffdb 0001', 'a table of impossible length'],
])('%s is corrupt: %s', (bytes, fault) => {
  expect(verdictOf(hex(bytes))).toEqual({ kind: 'corrupt', fault: expect.stringContaining(fault) });
});

test.each([
  ['fill bytes', 'ffffff'],
  ['stray bytes after a segment', 'fffe 0003 41 000102 ff00'],
  ['an empty segment', 'ffe5 0002'],
  ['a comment of length zero', 'fffe 0000'],
  ['a stray restart marker', 'ffd3'],
])('%s pass, as they do in libjpeg', async (_name, inserted) => {
  const bytes = insertAt(baseline, 2, hex(inserted));
  await expect(sharp(bytes, { failOn: 'error' }).raw().toBuffer()).resolves.toHaveLength(
    48 * 32 * 3,
  );
  expect(verdictOf(bytes)).toEqual(verdictOf(baseline));
});

test('metadata and trailers leave the image hash alone', () => {
  const markers = fc.constantFrom(0xe0, 0xe1, 0xe2, 0xed, 0xfe);
  fc.assert(
    fc.property(markers, fc.uint8Array(), fc.uint8Array(), (marker, payload, trailer) => {
      const betweenScans = progressive.lastIndexOf(hex('ffda'));
      const metadata = segment(marker, payload);
      const edited = insertAt(insertAt(progressive, betweenScans, metadata), 2, metadata);
      expect(verdictOf(Buffer.concat([edited, trailer]))).toEqual(verdictOf(progressive));
    }),
  );
});

test('a change to a table or to the picture data changes the image hash', () => {
  const hashes = [baseline.indexOf(hex('ffdb')) + 10, baseline.length - 20].map((offset) => {
    const changed = Buffer.from(baseline);
    changed[offset] ^= 1;
    return verdictOf(changed).imageDigest;
  });
  expect(new Set([...hashes, verdictOf(baseline).imageDigest, undefined]).size).toBe(4);
});

test('any chunking gives the same verdict', () => {
  fc.assert(
    fc.property(fc.constantFrom(...samples), chunkings, (bytes, sizes) => {
      expect(verdictOf(bytes, sizes)).toEqual(verdictOf(bytes));
      expect(verdictOf(bytes, [1])).toEqual(verdictOf(bytes));
    }),
    { numRuns: 40 },
  );
});

test('a mutated picture gets a verdict, and the same one in any chunking', () => {
  const value = fc.oneof(fc.constantFrom(0xff, 0x00, 0xd8, 0xd9, 0xda), fc.nat(255));
  const edits = fc.array(fc.tuple(fc.nat(), value), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(fc.constantFrom(...samples), edits, chunkings, (sample, changes, sizes) => {
      const bytes = Buffer.from(sample);
      for (const [offset, byte] of changes) bytes[offset % bytes.length] = byte;
      expect(verdictOf(bytes, sizes)).toEqual(verdictOf(bytes));
    }),
    { numRuns: 500 },
  );
});

const corpus = process.env.IMAGEBUNDLE_CORPUS;
(corpus ? test : test.skip)(
  'every picture in IMAGEBUNDLE_CORPUS is whole (skipped if unset)',
  () => {
    const names = readdirSync(corpus, { recursive: true }).filter((name) => /\.jpe?g$/i.test(name));
    const kindOf = (name) => verdictOf(readFileSync(join(corpus, name)), [65_536]).kind;
    expect(names.length).toBeGreaterThan(0);
    expect(names.filter((name) => kindOf(name) !== 'whole')).toEqual([]);
  },
);
