// What cameras and phones write into EXIF, and what a rewrite must leave of it.
import { drawPicture } from '../../../src/cli/demo/pictures';
import {
  app13,
  array,
  exif,
  iim,
  resource,
  segment,
  text,
  withSegments,
  xmp,
  xmpCaption,
  xmpText,
} from './fixtures';
import { workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const fieldsOf = async (bytes) => (await bench.read(bytes)).metadata;
const tagsAfter = async (bytes, ...transforms) =>
  bench.tagsOf((await bench.transform(bytes, ...transforms)).bytes);
const set = (field, value) => ({ field, operation: 'set', value });
const clear = (field) => ({ field, operation: 'clear' });
const strip = (tags, except) => ({ operation: 'strip', tags, except });

const CAMERA = {
  'IFD0:Artist': 'Ann Lee',
  'IFD0:Copyright': '(c) Ann Lee',
  'IFD0:Rating': '4',
  'IFD0:ImageDescription': 'SONY DSC',
  'ExifIFD:DateTimeOriginal': '2026:03:07 15:04:05',
  'ExifIFD:OffsetTimeOriginal': '+01:00',
};
const FROM_CAMERA = {
  byline: 'Ann Lee',
  copyright: '(c) Ann Lee',
  rating: '4',
  date_created: '2026-03-07T15:04:05+01:00',
};
const fromCamera = (tags = {}) => bench.picture({ tags: { ...CAMERA, ...tags } });

describe('EXIF', () => {
  test('fills by-line, copyright, date and rating', async () => {
    const fields = await fieldsOf(await fromCamera());
    expect(fields).toMatchObject(FROM_CAMERA);
    expect(fields.caption).toBeUndefined();
  });

  test('gives way to IIM and XMP', async () => {
    const original = await fromCamera({ 'IPTC:By-line': 'Bo Berg', 'XMP-xmp:Rating': '2' });
    expect(await fieldsOf(original)).toMatchObject({ byline: 'Bo Berg', rating: '2' });
  });

  test.each(['0000:00:00 00:00:00', '    :  :     :  :  ', 'unknown'])(
    'has no date in %j',
    async (date) => {
      const original = await bench.picture({
        tags: { 'ExifIFD:DateTimeOriginal': '2026:03:07 15:04:05' },
      });
      original.write(date.padEnd(19, '\0'), original.indexOf('2026:03:07'), 'latin1');
      expect((await fieldsOf(original)).date_created).toBeUndefined();
    },
  );

  test('does not bring back a field that was cleared or stripped', async () => {
    const names = Object.keys(FROM_CAMERA);
    for (const transforms of [names.map(clear), [strip(names)]]) {
      const { bytes, warnings } = await bench.transform(await fromCamera(), ...transforms);
      expect(Object.keys(await fieldsOf(bytes))).toEqual(['width', 'height', 'megapixels']);
      expect([bytes.includes('Ann Lee'), warnings]).toEqual([false, []]);
    }
  });

  test('alone is not where an agency looks, so setting the same value writes IIM and XMP', async () => {
    const { bytes, changes } = await bench.transform(await fromCamera(), set('byline', '{byline}'));
    expect(changes).toEqual([{ field: 'byline', before: null, after: 'Ann Lee' }]);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'IPTC:By-line': 'Ann Lee',
      'XMP-dc:Creator': ['Ann Lee'],
    });
  });

  test.each([
    ['2026-03-08T09:30:00-05:00', '2026:03:08 09:30:00', '-05:00'],
    ['2026-03-08', '2026:03:08 15:04:05', '+01:00'],
    ['2026-03-08T09:30', '2026:03:08 09:30:00', undefined],
  ])('follows the date to %s', async (value, date, zone) => {
    const tags = await tagsAfter(await fromCamera(), set('date_created', value));
    expect([tags['ExifIFD:DateTimeOriginal'], tags['ExifIFD:OffsetTimeOriginal']]).toEqual([
      date,
      zone,
    ]);
  });

  test.each([
    ['2', '2'],
    ['-1', undefined],
  ])('follows the rating to %s', async (value, stored) => {
    const tags = await tagsAfter(await fromCamera(), set('rating', value));
    expect(tags['IFD0:Rating']?.toString()).toBe(stored);
  });

  test.each([
    ['SONY DSC', 'SONY DSC'],
    ['Kok wins silver (Photo by Ann Lee)', 'New'],
  ])('has %j as its description, and under a new caption %j', async (stored, expected) => {
    const original = await fromCamera({
      'IFD0:ImageDescription': stored,
      'XMP-dc:Description': 'Kok wins gold (Photo by Ann Lee)',
    });
    expect((await tagsAfter(original, set('caption', 'New')))['IFD0:ImageDescription']).toBe(
      expected,
    );
  });

  test('that is full gets a longer caption from ExifTool', async () => {
    const original = picture(
      segment(0xe1, exif([0x10e, 2, 'Old words\0']).subarray(4), Buffer.alloc(65480)),
      xmp(xmpCaption('Old words')),
    );
    const caption = 'New words. '.repeat(20).trim();
    expect((await tagsAfter(original, set('caption', caption)))['IFD0:ImageDescription']).toBe(
      caption,
    );
  });
});

describe('a block inside the EXIF', () => {
  const position =
    '<dji:GpsLatitude xmlns:dji="http://www.dji.com/drone-dji/1.0/">+52.12345</dji:GpsLatitude>';
  const packet = xmpText(
    array('Iptc4xmpExt:PersonInImage', 'Bag', ['Femke Kok']) +
      position +
      text('photoshop:City', 'Oslo'),
  );
  const withXmp = (...others) =>
    picture(exif([0x110, 2, 'Body 1\0'], [0x2bc, 1, packet]), ...others);
  const datasets = iim({ '2:25': ['skating', 'unpaid'], '2:90': 'Köln' }, 'cp1252');

  test('fills only what is missing', async () => {
    expect(await fieldsOf(withXmp(app13(iim({ '2:90': 'Hamar' }))))).toMatchObject({
      persons_shown: ['Femke Kok'],
      city: 'Hamar',
    });
  });

  test('loses its position and keeps its person', async () => {
    const { bytes } = await bench.transform(withXmp(), strip(['gps']));
    expect(bytes.includes('52.12345')).toBe(false);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'XMP-iptcExt:PersonInImage': ['Femke Kok'],
      'IFD0:Model': 'Body 1',
    });
  });

  test('goes with the EXIF, apart from a field that is spared', async () => {
    const { bytes } = await bench.transform(withXmp(), strip(['exif'], ['persons_shown']));
    expect((await fieldsOf(bytes)).persons_shown).toEqual(['Femke Kok']);
    expect([bytes.includes('52.12345'), bytes.includes('Oslo')]).toEqual([false, false]);
  });

  test.each([
    ['IIM', [0x83bb, 7, datasets]],
    ["IIM among Photoshop's resources", [0x8649, 1, resource(0x404, datasets)]],
  ])('is read and edited if it is %s', async (_, entry) => {
    const removal = { field: 'keywords', operation: 'remove', value: 'unpaid' };
    const { bytes } = await bench.transform(picture(exif(entry)), removal);
    expect(bytes.includes('unpaid')).toBe(false);
    expect(await fieldsOf(bytes)).toMatchObject({ keywords: ['skating'], city: 'Köln' });
  });

  test('that is damaged fails closed, unless the picture has XMP of its own', async () => {
    const broken = exif([0x2bc, 1, packet.slice(0, -60)]);
    expect((await bench.read(picture(broken))).unreadable.persons_shown).toMatch('XMP is damaged');
    await expect(bench.transform(picture(broken), strip(['gps']))).rejects.toThrow('damaged');
    const { bytes } = await bench.transform(
      picture(broken, xmp(xmpCaption('Ice'))),
      strip(['gps']),
    );
    expect([bytes.includes('52.12345'), (await fieldsOf(bytes)).caption]).toEqual([false, 'Ice']);
  });
});

test('what follows a NUL in IIM is no part of the text, and is a finding', async () => {
  const original = picture(
    app13(iim({ '2:115': Buffer.from('Example Wire\0\0\0\x03\xff\xfe', 'latin1') })),
  );
  const { metadata, warnings, findings } = await bench.engine.inspect(bench.saved(original), {
    legacyCharset: 'cp1252',
  });
  expect([metadata.source, warnings]).toEqual(['Example Wire', []]);
  expect(findings.map(({ code }) => code)).toContain('dataset_malformed');
});

test.each([
  ['20260214', '2026-02-14'],
  ['2026:02:14', '2026-02-14'],
  ['2026/02/14 18:30', '2026-02-14T18:30'],
  ['20260214T183005+0100', '2026-02-14T18:30:05+01:00'],
  ['2026-02-14T18:30:05.25Z', '2026-02-14T18:30:05.25Z'],
  ['2026-02-00', '2026-02'],
  ['0000-00-00T00:00:00', undefined],
  ['14.02.2026', '14.02.2026'],
])('the date %s reads as %s', async (stored, expected) => {
  expect((await fieldsOf(picture(xmp(text('photoshop:DateCreated', stored))))).date_created).toBe(
    expected,
  );
});

test("a panorama that ends in Samsung's trailer, with no end marker, is rewritten", async () => {
  const block = Buffer.from('\0\0\x01\x0a\x0e\0\0\0Image_UTC_Data1', 'latin1');
  const directory = Buffer.alloc(32);
  directory.write('SEFH');
  directory.writeUInt32LE(1, 8);
  directory.writeUInt32LE(block.length, 16);
  directory.writeUInt32LE(block.length, 20);
  directory.writeUInt32LE(24, 24);
  directory.write('SEFT', 28);
  const original = Buffer.concat([blank.subarray(0, -2), block, directory]);
  const { bytes } = await bench.transform(original, set('credit', 'AP'));
  expect((await fieldsOf(bytes)).credit).toBe('AP');
  expect(bytes.subarray(-100).equals(original.subarray(-100))).toBe(true);
});

test('a strip of the EXIF keeps what it spares byte for byte, and nothing else', async () => {
  const original = await fromCamera({
    'GPS:GPSLatitude': '52.123456789',
    'IFD0:Orientation#': '6',
  });
  const { bytes } = await bench.transform(original, strip(['exif'], ['gps', 'date_created']));
  const [before, after] = [await bench.tagsOf(original), await bench.tagsOf(bytes)];
  const kept = ['GPS:GPSLatitude', 'IFD0:Orientation', 'ExifIFD:DateTimeOriginal'];
  expect(kept.map((tag) => after[tag])).toEqual(kept.map((tag) => before[tag]));
  expect([bytes.includes('Ann Lee'), bytes.includes('SONY')]).toEqual([false, false]);
});

test("Windows' percentages follow the rating", async () => {
  const original = await fromCamera({
    'IFD0:RatingPercent': '75',
    'XMP-microsoft:RatingPercent': '75',
  });
  const tags = await tagsAfter(original, set('rating', '2'));
  expect([tags['IFD0:RatingPercent'], tags['XMP-microsoft:RatingPercent']].map(String)).toEqual([
    '25',
    '25',
  ]);
});
