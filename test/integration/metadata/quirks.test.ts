import { drawPicture } from '../../../src/cli/demo/pictures';
import {
  app13,
  array,
  iim,
  languages,
  photoshop,
  rawXmp,
  resource,
  segment,
  text,
  withSegments,
  xmp,
  xmpCaption,
  xmpText,
} from './fixtures';
import { clear, replace, set, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const CREDIT = '(Photo by Ann Lee)';
const CAPTION = `Müller wins ${CREDIT}`;
const stripCredit = (bytes) => bench.rewrite(bytes, [replace('caption', CREDIT)]);

const packet = xmpText(xmpCaption(CAPTION) + text('photoshop:City', 'Köln'));
const datasets = iim({ '2:90': 'Köln', '2:120': CAPTION });
const rdfOf = (body) => /<rdf:RDF.*<\/rdf:RDF>/.exec(xmpText(body))[0];
const [beforeByte, afterByte] = packet.split('</rdf:Description>');

test.each([
  ['XMP over the end of a longer packet', rawXmp(`${packet}<?xpacket end="w"?>li></rdf:Bag>`)],
  [
    'XMP with an XML declaration inside',
    rawXmp(`<?xpacket begin=""?><?xml version="1.0"?>${packet}`),
  ],
  ['XMP with an undeclared prefix', rawXmp(packet.replace(/ xmlns:photoshop="[^"]*"/, ''))],
  ['XMP with a repeated declaration', rawXmp(packet.replace(/ xmlns:dc="[^"]*"/, '$&$&'))],
  ['XMP without a signature', segment(0xe1, packet)],
  ['XMP under a short signature', segment(0xe1, 'XMP\0', packet)],
  [
    'XMP with two rdf:RDF elements',
    rawXmp(
      xmpText(text('photoshop:City', 'Köln')).replace('</x:', `${rdfOf(xmpCaption(CAPTION))}</x:`),
    ),
  ],
  [
    'XMP with one byte that is not UTF-8',
    rawXmp(
      Buffer.concat([
        Buffer.from(beforeByte),
        Buffer.from(`${text('desk:Note', 'é')}</rdf:Description>${afterByte}`, 'latin1'),
      ]),
    ),
  ],
  ['IIM with fill behind it', app13(Buffer.concat([datasets, Buffer.of(7, 9)]))],
  [
    'IIM with padding between datasets',
    app13(Buffer.concat([iim({ '2:90': 'Köln' }), Buffer.alloc(1), iim({ '2:120': CAPTION })])),
  ],
  [
    'IIM after a segment with stray bytes',
    Buffer.concat([photoshop(resource(0x40a, Buffer.of(1)), 'junk'), app13(datasets)]),
  ],
])('%s is read and rewritten', async (_, segments) => {
  expect(await bench.read(picture(segments))).toMatchObject({
    metadata: { caption: CAPTION, city: 'Köln' },
  });
  const { bytes } = await stripCredit(picture(segments));
  expect(bytes.includes('Ann Lee')).toBe(false);
  expect(await bench.read(bytes)).toMatchObject({
    metadata: { caption: 'Müller wins', city: 'Köln' },
    warnings: [],
  });
});

test.each(['en_US', 'de-', 'a=b', 'a b'])(
  'a caption in the language %j is edited',
  async (language) => {
    const original = picture(
      xmp(languages('dc:description', { 'x-default': CAPTION, [language]: `Eis ${CREDIT}` })),
    );
    const { bytes } = await stripCredit(original);
    expect([bytes.includes('Ann Lee'), bytes.includes('Eis')]).toEqual([false, true]);
    expect((await bench.read(bytes)).metadata.caption).toBe('Müller wins');
  },
);

test.each(['II', 'MM'])(
  'EXIF (%s) with an entry that ExifTool refuses is edited in place',
  async (order) => {
    const places = ['IFD0:ImageDescription', 'IFD0:XPComment', 'ExifIFD:UserComment'];
    const original = await bench.picture({
      tags: {
        ExifByteOrder: order,
        ...Object.fromEntries([...places, 'XMP-dc:Description'].map((tag) => [tag, CAPTION])),
        'IFD0:Artist': 'Bo Berg',
        'XMP-dc:Creator': 'Bo Berg',
        'IFD0:Software': 'An editor',
        'IFD0:Model': 'Z 9',
      },
    });
    const software = original.indexOf(order === 'II' ? '31010200' : '01310002', 0, 'hex');
    original.writeUInt16BE(0, software + 2);
    const { bytes } = await bench.rewrite(original, [
      replace('caption', ` ${CREDIT}`),
      clear('byline'),
    ]);
    const gone = [Buffer.from('Ann Lee'), Buffer.from('nn Le', 'utf16le'), Buffer.from('Bo Berg')];
    expect(gone.filter((each) => bytes.includes(each))).toEqual([]);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      ...Object.fromEntries(places.map((tag) => [tag, 'Müller wins'])),
      'IFD0:Model': 'Z 9',
    });
  },
);

test("an emoji is written to Windows' copy of the caption as UTF-16", async () => {
  const original = await bench.picture({ tags: { 'XMP-dc:Description': 'Old', XPTitle: 'Old' } });
  const { bytes } = await bench.rewrite(original, [set('caption', 'Gold 🏅')]);
  expect(bytes.includes(Buffer.from('Gold 🏅', 'utf16le'))).toBe(true);
});

describe('legacy IIM', () => {
  const inBoth = (city, charset, stored = city) =>
    picture(app13(iim({ '2:90': stored }, charset), 'stale'), xmp(text('photoshop:City', city)));

  test.each([
    ['macroman', 'Zürich'],
    ['iso-8859-2', 'Łódź'],
    ['cp1253', 'Αθήνα'],
    ['shiftjis', '東京'],
  ])('in %s does not overrule XMP, and is not garbled by a rewrite', async (charset, city) => {
    const original = inBoth(city, charset);
    expect((await bench.read(original)).metadata.city).toBe(city);
    const { bytes, changes } = await bench.rewrite(original, [set('credit', 'AP')]);
    expect(changes.map(({ field }) => field)).toEqual(['credit']);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'IPTC:City': city,
      'XMP-photoshop:City': city,
    });
  });

  test('with the nearest letters of cp1252 does not overrule XMP', async () => {
    expect((await bench.read(inBoth('Łódź', 'cp1252', 'Lódz'))).metadata.city).toBe('Łódź');
  });

  test('that outgrows its limit as UTF-8 is cut, and kept whole in XMP', async () => {
    const name = `${'x'.repeat(31)}ü`;
    const original = picture(app13(iim({ '2:80': name }, 'cp1252')));
    const { bytes } = await bench.rewrite(original, [set('city', 'Oslo')]);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'IPTC:By-line': 'x'.repeat(31),
      'XMP-dc:Creator': [name],
    });
  });
});

describe('a stripped credit', () => {
  const captioned = (...segments) => picture(xmp(xmpCaption(CAPTION)), ...segments);
  const pascal = Buffer.concat([Buffer.of(CAPTION.length), Buffer.from(CAPTION, 'latin1')]);

  test.each([
    ['a comment that says nothing else', segment(0xfe, CREDIT)],
    ["Photoshop's caption resource", photoshop(resource(0x3f0, pascal))],
  ])('goes from %s', async (_, holder) => {
    const { bytes, warnings } = await stripCredit(captioned(holder));
    expect([bytes.includes('Ann Lee'), warnings]).toEqual([false, []]);
  });

  test('is replaced in a comment even by a longer one', async () => {
    const edit = replace('caption', 'Ann Lee', 'Orange Pictures');
    const { bytes } = await bench.rewrite(captioned(segment(0xfe, `Scan ${CREDIT}`)), [edit]);
    expect((await bench.tagsOf(bytes))['File:Comment']).toBe('Scan (Photo by Orange Pictures)');
  });

  test.each([
    ['a trailer', () => Buffer.concat([captioned(), datasets, Buffer.from('cbipcbbl')])],
    [
      "another program's segment",
      () => captioned(segment(0xec, 'Ducky', Buffer.from(CAPTION, 'utf16le'))),
    ],
  ])('that stays in %s gives a warning', async (_, original) => {
    expect((await stripCredit(original())).warnings).toEqual([
      expect.stringContaining('Text removed from caption is still in the copy'),
    ]);
  });
});

test('a list repeated in two descriptions is replaced in both', async () => {
  const body = array('dc:subject', 'Bag', ['ice']);
  const twice = xmpText(body).replace(/<rdf:Description.*<\/rdf:Description>/, '$&$&');
  const { bytes } = await bench.rewrite(picture(rawXmp(twice)), [set('keywords', ['snow'])]);
  expect((await bench.tagsOf(bytes))['XMP-dc:Subject']).toEqual(['snow']);
  expect(bytes.includes('>ice<')).toBe(false);
});
