import { drawPicture } from '../../../src/cli/demo/pictures';
import {
  app13,
  array,
  iim,
  photoshop,
  rawXmp,
  resource,
  segment,
  text,
  withGainMap,
  withSegments,
  xmp,
  xmpCaption,
  xmpText,
} from './fixtures';
import { add, replace, set, strip, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const EXTENSION = 'http://ns.adobe.com/xmp/extension/';

describe('repeated blocks', () => {
  const twice = () =>
    picture(
      xmp(xmpCaption('First by Ann Lee')),
      app13(iim({ '2:120': 'First by Ann Lee' })),
      xmp(xmpCaption('Second by Ann Lee'), text('photoshop:City', 'Oslo')),
      app13(iim({ '2:120': 'Third by Ann Lee', '2:101': 'Norway' })),
      photoshop(resource(0x424, Buffer.from(xmpText(xmpCaption('First by Ann Lee'))))),
    );

  test.each([[set('caption', 'First')], [replace('caption', ' by Ann Lee')]])(
    'keep no old value, and lose no other',
    async (edit) => {
      const { bytes } = await bench.rewrite(twice(), [edit]);
      expect(bytes.includes('Ann Lee')).toBe(false);
      expect((await bench.read(bytes)).metadata).toMatchObject({
        caption: 'First',
        city: 'Oslo',
        country: 'Norway',
      });
    },
  );

  test('a second EXIF segment is edited too', async () => {
    const tagged = await bench.picture({
      tags: { 'EXIF:Artist': 'Ann Lee', 'XMP-dc:Creator': 'Ann Lee' },
    });
    const at = tagged.indexOf('Exif\0\0') - 4;
    const exif = tagged.subarray(at, at + 2 + tagged.readUInt16BE(at + 2));
    const { bytes } = await bench.rewrite(withSegments(tagged, exif), [set('byline', 'Staff')]);
    expect(bytes.includes('Ann Lee')).toBe(false);
  });

  test('IIM inside the EXIF block goes when it holds the old value', async () => {
    const block = iim({ '2:120': 'By Ann Lee.' });
    const tiff = Buffer.from('4d4d002a00000008000183bb0007000000100000001a00000000', 'hex');
    const original = picture(segment(0xe1, 'Exif\0\0', tiff, block), app13(block));
    expect((await bench.rewrite(original, [set('caption', 'Ice')])).bytes.includes('Ann Lee')).toBe(
      false,
    );
  });
});

describe('XMP past 64 KB', () => {
  const caption = 'Łódź wins. '.repeat(9000).trim();
  let extended;
  beforeAll(async () => {
    const original = picture(xmp(array('dc:subject', 'Bag', ['ice']), text('desk:Note', 'kept')));
    extended = (await bench.rewrite(original, [set('caption', caption)])).bytes;
  });

  test('loses nothing, then or in a further rewrite', async () => {
    expect(extended.includes(EXTENSION)).toBe(true);
    const { bytes } = await bench.rewrite(extended, [
      add('keywords', 'gold'),
      set('xmp:desk:Long', caption),
    ]);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'XMP-dc:Description': caption,
      'XMP-dc:Subject': ['ice', 'gold'],
      'XMP-desk:Note': 'kept',
    });
    expect((await bench.read(bytes, { addresses: ['xmp:desk:Long'] })).metadata).toMatchObject({
      caption,
      'xmp:desk:Long': caption,
    });
  });

  test('leaves no extension behind when it shrinks again', async () => {
    const { bytes } = await bench.rewrite(extended, [set('caption', 'Short')]);
    expect([bytes.includes(EXTENSION), bytes.includes('wins')]).toEqual([false, false]);
  });

  test('is unreadable when a part is missing', async () => {
    const at = extended.lastIndexOf(EXTENSION) - 4;
    const holed = Buffer.concat([
      extended.subarray(0, at),
      extended.subarray(at + 2 + extended.readUInt16BE(at + 2)),
    ]);
    const { metadata, unreadable } = await bench.read(holed);
    expect(metadata.keywords).toEqual(['ice']);
    expect(unreadable.persons_shown).toMatch('extension is missing');
  });
});

test('IIM past 64 KB is spread over segments', async () => {
  const keywords = Array.from({ length: 1100 }, (_, index) => `k${index}`.padEnd(60, 'x'));
  const { bytes } = await bench.rewrite(blank, [set('iim:2:25', keywords)]);
  expect((await bench.tagsOf(bytes))['IPTC:Keywords']).toEqual(keywords);
});

test.each(['before', 'after'])(
  'a gain map stays reachable with the caption %s the MPF segment',
  async (side) => {
    const gainMap = await drawPicture({ seed: 2, width: 32, height: 24 });
    const metadata = [xmp(xmpCaption('Ice')), app13(iim({ '2:120': 'Ice' }))];
    const original =
      side === 'before'
        ? withGainMap(blank, gainMap, metadata, [])
        : withGainMap(blank, gainMap, [], metadata);
    const { bytes } = await bench.rewrite(original, [
      set('caption', 'A longer caption. '.repeat(30)),
    ]);
    const readArgs = ['-G1', '-a', '-b', '-MPImage2', '-MPImageLength'];
    const tags = await bench.exiftool.readRaw(bench.saved(bytes), { readArgs, useMWG: false });
    expect(tags['MPImage2:MPImage2']).toBe(`base64:${gainMap.toString('base64')}`);
    expect(tags['MPImage1:MPImageLength']).toBe(bytes.length - gainMap.length);
  },
);

test('unknown segments, resources and the trailer are kept byte for byte', async () => {
  const [unknown, path] = [
    segment(0xe9, 'Unknown\0data'),
    resource(0x7d0, Buffer.from('clipping path')),
  ];
  const original = Buffer.concat([picture(unknown, photoshop(path)), Buffer.from('trailer')]);
  const { bytes } = await bench.rewrite(original, [set('city', 'Oslo')]);
  expect([bytes.includes(unknown), bytes.includes(path)]).toEqual([true, true]);
  expect(bytes.subarray(-blank.length - 5).equals(original.subarray(-blank.length - 5))).toBe(true);
});

test('a rewrite warns that it voids a C2PA signature', async () => {
  const signed = picture(segment(0xeb, 'JP\x02\x11\0\0\0\x01\0\0\0\x26jumb\0\0\0\x1ejumdc2pa'));
  expect((await bench.rewrite(signed, [set('city', 'Oslo')])).warnings).toEqual([
    expect.stringContaining('C2PA'),
  ]);
  expect((await bench.rewrite(signed, [replace('city', 'x')])).warnings).toEqual([]);
});

describe('damage', () => {
  const brokenXmp = rawXmp(xmpText(xmpCaption('By Ann Lee')).slice(0, -40));

  test('a cut picture is not rewritten', async () => {
    await expect(bench.rewrite(blank.subarray(0, -100), [set('city', 'Oslo')])).rejects.toThrow(
      'cut short',
    );
  });

  test('an edit that cannot see every copy fails', async () => {
    await expect(
      bench.rewrite(picture(brokenXmp), [replace('caption', 'Ann Lee')]),
    ).rejects.toThrow('XMP is damaged');
    await expect(bench.rewrite(picture(brokenXmp), [strip(['gps'])])).rejects.toThrow(
      'XMP is damaged',
    );
    const brokenExif = picture(
      segment(0xe1, 'Exif\0\0junk By Ann Lee'),
      xmp(xmpCaption('By Ann Lee')),
    );
    await expect(bench.rewrite(brokenExif, [set('caption', 'Ice')])).rejects.toThrow(
      'EXIF is damaged',
    );
  });

  test.each([
    ['xmp', brokenXmp],
    ['iim', app13(iim({ '2:120': 'By Ann Lee, cut' }).subarray(0, -3))],
    ['exif', segment(0xe1, 'Exif\0\0junk By Ann Lee')],
  ])('damaged %s can be stripped and the field set anew', async (group, broken) => {
    const { bytes } = await bench.rewrite(picture(broken), [strip([group]), set('caption', 'Ice')]);
    expect(bytes.includes('Ann Lee')).toBe(false);
    expect(await bench.read(bytes)).toMatchObject({ metadata: { caption: 'Ice' }, warnings: [] });
  });
});
