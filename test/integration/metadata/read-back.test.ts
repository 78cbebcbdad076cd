// The check of each copy, shown faults that are put into the writer on purpose; and what a rewrite costs.
import { jest } from '@jest/globals';
import { DOMParser } from '@xmldom/xmldom';
import { Tiff } from '../../../src/jpeg/tiff';
import { ExifToolPool } from '../../../src/metadata/exiftool/pool';
import { IimBlock } from '../../../src/metadata/iim/block';
import { XmpTree } from '../../../src/metadata/xmp/tree';
import { exifWithMakerNotes, withSegments } from './fixtures';
import { set, strip, workbench } from './workbench';

const bench = workbench();
afterEach(() => jest.restoreAllMocks());

const tagged = (caption) =>
  bench.picture({
    tags: {
      ...Object.fromEntries(
        ['XMP-dc:Description', 'IPTC:Caption-Abstract', 'IFD0:ImageDescription'].map((tag) => [
          tag,
          caption,
        ]),
      ),
      'XMP-xmp:CreatorTool': 'An editor',
      'IPTC:EditStatus': 'Checked',
      'IFD0:Model': 'Body 1',
    },
  });

/** Has `fault` run on the object and the result after each call of the method. */
function after(type, method, fault) {
  const real = type.prototype[method];
  jest.spyOn(type.prototype, method).mockImplementation(function (...args) {
    const result = real.apply(this, args);
    return fault(this, result) ?? result;
  });
}
const garbled = (bytes, text) => void bytes.write('#', bytes.indexOf(text));

test.each([
  ['xmp:xmp:CreatorTool', XmpTree, 'toString', (_, xml) => xml.replace('An editor', 'Another')],
  [
    'xmp:xmp:CreatorTool',
    XmpTree,
    'replace',
    (tree) => tree.set({ property: 'xmp:CreatorTool' }, []),
  ],
  ['xmp:dc:description', XmpTree, 'toString', (_, xml) => xml.replace('New', 'Now')],
  ['iim:2:7', IimBlock, 'encode', (_, bytes) => garbled(bytes, 'Checked')],
  ['IFD0 tag 272', Tiff, 'replace', (tiff) => garbled(tiff.bytes, 'Body 1')],
])('a stray change to %s fails the rewrite (%#)', async (name, type, method, fault) => {
  const original = await tagged('Old');
  after(type, method, fault);
  await expect(bench.rewrite(original, [set('caption', 'New')])).rejects.toThrow(
    `does not read back as intended: ${name}`,
  );
});

describe('maker notes', () => {
  const canon = async () =>
    withSegments(
      await bench.picture(),
      exifWithMakerNotes('Canon', '', [
        [0x95, 2, 'EF 400mm\0'],
        [0x96, 2, 'ME4711815\0'],
      ]),
    );
  const garbleLens = () =>
    after(ExifToolPool, 'write', async (_, written) => {
      const segments = await written;
      if (segments[0].data.includes('EF 400mm')) garbled(segments[0].data, 'EF 400mm');
      return segments;
    });

  test('that ExifTool garbles fail the rewrite', async () => {
    garbleLens();
    await expect(bench.rewrite(await canon(), [set('exif:Software', 'Desk')])).rejects.toThrow(
      'Canon:LensModel',
    );
  });

  test('that cannot lose their serial unharmed go, with a warning', async () => {
    garbleLens();
    const { bytes, warnings } = await bench.rewrite(await canon(), [strip(['serial_numbers'])]);
    expect([bytes.includes('4711815'), bytes.includes('400mm')]).toEqual([false, false]);
    expect(warnings).toEqual([expect.stringContaining('maker notes were removed')]);
  });
});

test('one parse and one call to ExifTool serve a reading and all caption and credit rewrites', async () => {
  const original = await tagged('First words');
  const calls = jest.spyOn(ExifToolPool.prototype, 'run');
  const parses = jest.spyOn(DOMParser.prototype, 'parseFromString');
  await bench.read(original);
  for (const edit of [
    set('caption', 'Much longer words'),
    set('caption', 'Short'),
    set('credit', 'AP'),
  ]) {
    const { bytes } = await bench.rewrite(original, [edit]);
    expect((await bench.read(bytes)).metadata[edit.field]).toBe(edit.apply());
  }
  expect(calls).toHaveBeenCalledTimes(1);
  expect(
    parses.mock.calls.filter(([xml]) => xml.includes('First words') && !xml.includes('AP<')),
  ).toHaveLength(1);
  expect((await bench.read(original)).metadata.caption).toBe('First words');
});
