import sharp from 'sharp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { app13, exifWithMakerNotes, iim, text, withSegments, xmp } from './fixtures';
import { set, strip, workbench } from './workbench';

const bench = workbench();
let blank, tagged;

beforeAll(async () => {
  blank = await drawPicture();
  tagged = await bench.picture({
    tags: {
      'EXIF:Orientation#': '6',
      'EXIF:Model': 'R3',
      'EXIF:Copyright': 'Ann Lee',
      'EXIF:SerialNumber': '4711',
      'EXIF:LensSerialNumber': '815',
      'GPS:GPSLatitude': '52.9',
      'GPS:GPSAltitude': '12',
      'XMP-exif:GPSLatitude': '52.9',
      'XMP-aux:SerialNumber': '4711',
      'XMP-iptcExt:LocationShownCity': 'Hamar',
      'XMP-iptcExt:LocationShownGPSLatitude': '52.9',
      'XMP-dc:Description': 'Ice',
      'XMP-dc:Rights': 'Ann Lee',
      'XMP-photoshop:City': 'Hamar',
      'IPTC:Caption-Abstract': 'Ice',
      'IPTC:City': 'Hamar',
      'IPTC:DocumentNotes': 'private',
      'IPTC:DocumentHistory': 'private',
    },
  });
});

const tagsAfter = async (bytes, ...edits) =>
  bench.tagsOf((await bench.rewrite(bytes, edits)).bytes);
const named = (tags, pattern) =>
  Object.keys(tags)
    .filter((tag) => pattern.test(tag))
    .sort();

test('gps goes from EXIF, XMP and location structures', async () => {
  const tags = await tagsAfter(tagged, strip(['gps']));
  expect(named(tags, /GPS/)).toEqual([]);
  expect(tags['XMP-iptcExt:LocationShown']).toEqual([{ City: 'Hamar' }]);
  expect(tags['IFD0:Model']).toBe('R3');
});

test('gps spares an exception', async () => {
  const tags = await tagsAfter(tagged, strip(['gps'], ['exif:GPSAltitude']));
  expect(named(tags, /^GPS:GPS(Lat|Alt)/)).toEqual(['GPS:GPSAltitude']);
});

test('serial numbers go from EXIF and XMP', async () => {
  const { bytes, changes } = await bench.rewrite(tagged, [strip(['serial_numbers'])]);
  expect(named(await bench.tagsOf(bytes), /Serial/)).toEqual([]);
  expect(changes).toEqual([
    {
      field: 'serial_numbers',
      before: ['xmp:aux:SerialNumber', 'exif:SerialNumber', 'exif:LensSerialNumber'],
      after: null,
    },
  ]);
});

test.each([
  ['Canon', '', [0x96, 2, 'ME4711815\0'], []],
  ['Panasonic', 'Panasonic\0\0\0', [0x25, 7, 'F541004711815\0\0\0'], []],
  ['SONY', 'SONY DSC \0\0\0', [0x2031, 2, '4711815\0'], []],
  ['PENTAX', 'AOC\0MM', [0x229, 2, '4711815\0'], []],
  [
    'RICOH',
    'Ricoh\0\0\0',
    [0x5, 7, '0000000004711815'],
    [expect.stringContaining('maker notes were removed')],
  ],
])('a serial number goes from the maker notes of %s', async (make, signature, entry, warnings) => {
  const original = withSegments(blank, exifWithMakerNotes(make, signature, [entry]));
  const result = await bench.rewrite(original, [strip(['serial_numbers'])]);
  expect(result.bytes.includes('4711815')).toBe(false);
  expect(result.warnings).toEqual(warnings);
});

test('all three groups leave the exceptions and the orientation', async () => {
  const tags = await tagsAfter(
    tagged,
    strip(['exif', 'iim', 'xmp'], ['caption', 'exif:Copyright']),
  );
  expect(named(tags, /Model|Serial|GPS|City|Rights|Location|Document/)).toEqual([]);
  expect(tags).toMatchObject({
    'IFD0:Orientation': 'Rotate 90 CW',
    'IFD0:Copyright': 'Ann Lee',
    'XMP-dc:Description': 'Ice',
    'IPTC:Caption-Abstract': 'Ice',
  });
});

test('the colour profile and what finds a gain map stay', async () => {
  const profiled = await sharp(blank).withIccProfile('p3').jpeg().toBuffer();
  const original = withSegments(
    profiled,
    xmp(text('hdrgm:Version', '1.0'), text('desk:Note', 'private')),
  );
  const { bytes } = await bench.rewrite(original, [strip(['exif', 'iim', 'xmp'])]);
  expect((await sharp(bytes).metadata()).icc).toEqual((await sharp(profiled).metadata()).icc);
  expect([bytes.includes('hdrgm:Version'), bytes.includes('private')]).toEqual([true, false]);
});

test('a range, a namespace, an address and a field', async () => {
  const edit = strip(
    ['iim:2:200-255', 'xmp:aux:*', 'exif:Model', 'city', 'copyright'],
    ['iim:2:231'],
  );
  const tags = await tagsAfter(tagged, edit);
  expect(named(tags, /Document|aux|Model|City|Rights|Copyright/)).toEqual(['IPTC:DocumentHistory']);
});

test('order counts between strip and set', async () => {
  const tags = await tagsAfter(
    tagged,
    set('headline', 'Gone'),
    strip(['xmp', 'iim']),
    set('city', 'Oslo'),
  );
  expect(named(tags, /Headline|City|Description/)).toEqual(['IPTC:City', 'XMP-photoshop:City']);
});

test('stripping IIM does not bring back the XMP value that it overruled', async () => {
  const original = withSegments(
    blank,
    xmp(text('photoshop:City', 'Oslo')),
    app13(iim({ '2:90': 'Hamar' }), 'stale'),
  );
  expect((await tagsAfter(original, strip(['iim'])))['XMP-photoshop:City']).toBe('Hamar');
  expect(named(await tagsAfter(original, strip(['xmp'])), /^XMP/)).toEqual([]);
});

test('stripping what is not there is no change', async () => {
  const { changed } = await bench.rewrite(blank, [
    strip(['gps', 'serial_numbers', 'exif', 'iim', 'xmp']),
  ]);
  expect(changed).toBe(false);
});
