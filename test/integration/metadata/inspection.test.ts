import { drawPicture } from '../../../src/cli/demo/pictures';
import {
  app13,
  array,
  DECLARED_UTF8,
  iim,
  languages,
  rawXmp,
  segment,
  text,
  withSegments,
  xmp,
  xmpCaption,
} from './fixtures';
import { set, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const inspect = (bytes) => bench.engine.inspect(bench.saved(bytes), { legacyCharset: 'cp1252' });
const findingsIn = async (bytes) =>
  (await inspect(bytes)).findings.map(({ severity, code, address }) => [severity, code, address]);

test('every tag is listed, and its address reads the value shown', async () => {
  const contact = '<Iptc4xmpCore:CreatorContactInfo Iptc4xmpCore:CiEmailWork="a@example.com"/>';
  const original = picture(
    app13(iim({ '1:5': 'Desk', ...DECLARED_UTF8, '2:25': ['ice', 'Łódź'], '2:240': 'own' })),
    xmp(contact, array('desk:Queues', 'Bag', ['sport']), text('photoshop:City', '1e3')),
    segment(0xfe, 'A comment'),
  );
  const { bytes } = await bench.rewrite(original, [set('exif:Orientation', '6')]);
  const { tags, findings } = await inspect(bytes);
  const reachable = tags.filter(({ address }) => address && address !== 'iim:1:90');
  const shown = Object.fromEntries(reachable.map(({ address, value }) => [address, value]));
  expect(shown).toMatchObject({
    'iim:1:5': ['Desk'],
    'iim:2:25': ['ice', 'Łódź'],
    'iim:2:240': 'own',
    'xmp:Iptc4xmpCore:CreatorContactInfo/CiEmailWork': 'a@example.com',
    'xmp:desk:Queues': ['sport'],
    'xmp:photoshop:City': '1e3',
    'exif:Orientation': '6',
  });
  const { metadata } = await bench.read(bytes, { addresses: Object.keys(shown) });
  expect(metadata).toMatchObject(shown);
  expect(tags).toContainEqual({
    group: 'File',
    name: 'Comment',
    address: null,
    value: 'A comment',
  });
  expect(JSON.stringify(tags)).not.toMatch(/imagebundle-|source\.jpg/);
  expect(findings).toEqual([]);
});

test('each language is a tag, and binary values are summarised', async () => {
  const { tags } = await inspect(
    picture(
      app13(iim({ '2:202': Buffer.alloc(300, 1) })),
      xmp(
        languages('dc:title', { 'x-default': 'Ice', nl: 'IJs' }),
        text('desk:Depth', Buffer.alloc(3000, 7).toString('base64')),
      ),
    ),
  );
  expect(tags.slice(0, 4).map(({ name, value }) => [name, value])).toEqual([
    ['ObjectPreviewData', '(binary, 300 bytes)'],
    ['dc:title', 'Ice'],
    ['dc:title [nl]', 'IJs'],
    ['desk:Depth', '(binary, 3000 bytes)'],
  ]);
});

test.each([
  ['dataset_too_long', 'iim:2:90', iim({ '2:90': 'x'.repeat(33) })],
  ['dataset_repeated', 'iim:2:120', iim({ '2:120': ['One', 'Two'], '2:25': ['a', 'b'] })],
  ['dataset_malformed', 'iim:2:55', iim({ '2:55': '14.02.26' })],
  ['dataset_malformed', 'iim:2:60', iim({ '2:60': '18:30' })],
  ['dataset_malformed', 'iim:2:0', iim({ '2:0': '4' })],
  ['dataset_malformed', 'iim:2:105', iim({ '2:105': 'a\x07b' })],
  ['dataset_malformed', 'iim:2:80', iim({ ...DECLARED_UTF8, '2:80': 'Müller' }, 'cp1252')],
  ['undeclared_charset', 'iim:1:90', iim({ '2:80': 'Müller' })],
  ['undeclared_charset', 'iim:1:90', iim({ '2:80': 'ü'.repeat(32) }, 'cp1252')],
])('%s at %s is a warning', async (code, address, block) => {
  expect(await findingsIn(picture(app13(block)))).toEqual([['warning', code, address]]);
});

test.each([
  ['current', 'XMP counts'],
  ['stale', 'IIM counts'],
])('IIM and XMP that disagree under a %s digest: %s', async (digest, winner) => {
  const { findings } = await inspect(
    picture(app13(iim({ '2:120': 'Old' }), digest), xmp(xmpCaption('New'))),
  );
  expect(findings).toMatchObject([{ code: 'iim_xmp_disagree', address: 'iim:2:120' }]);
  expect(findings[0].message).toContain(`only IIM has "Old", and only XMP has "New". ${winner}`);
});

test('a value cut at its limit and keywords in another order do not disagree', async () => {
  const name = 'Maximiliane von Hohenberg-Lichtenstein';
  const bytes = picture(
    app13(iim({ '2:25': ['b', 'a'], '2:80': name.slice(0, 32) })),
    xmp(array('dc:creator', 'Seq', [name]), array('dc:subject', 'Bag', ['a', 'b'])),
  );
  expect(await findingsIn(bytes)).toEqual([]);
});

test('a second packet is a warning', async () => {
  const bytes = picture(xmp(xmpCaption('One')), xmp(xmpCaption('Two')));
  expect(await findingsIn(bytes)).toEqual([['warning', 'block_repeated', null]]);
});

test.each([
  ['not_jpeg', () => Buffer.from('GIF89a')],
  ['not_jpeg', () => Buffer.alloc(0)],
  ['jpeg_cut', () => blank.subarray(0, -10)],
  ['jpeg_cut', () => picture(xmp(xmpCaption('Cut'))).subarray(0, 100)],
  ['jpeg_corrupt', () => picture(Buffer.of(0xff, 0xd8))],
  ['iim_damaged', () => picture(app13(iim({ '2:120': 'Caption' }).subarray(0, -2)))],
  ['xmp_damaged', () => picture(rawXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/"><a></x:xmpmeta>'))],
  ['exif_damaged', () => picture(segment(0xe1, 'Exif\0\0MM\0*\0\0\x7f\x7f'))],
])('%s is an error', async (code, bytes) => {
  expect(await findingsIn(bytes())).toEqual([['error', code, null]]);
});
