// What is removed goes from everywhere that held it, and nothing else is touched.
import { drawPicture } from '../../../src/cli/demo/pictures';
import { app13, array, iim, segment, text, withSegments, xmp, xmpCaption } from './fixtures';
import { workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const isIn = (bytes, words) =>
  bytes.includes(words) || bytes.includes(Buffer.from(words, 'utf16le'));
const tagsOf = async (bytes) =>
  bench.exiftool.readRaw(bench.saved(bytes), {
    readArgs: ['-G1', '-api', 'Struct=0'],
    useMWG: false,
  });

describe('a keyword', () => {
  const category = (name, inner = '') => `<Category Assigned="1">${name}${inner}</Category>`;
  const categories = (...inner) => `<Categories>${inner.join('')}</Categories>`;
  let tagged;
  beforeAll(async () => {
    tagged = await bench.picture({
      tags: {
        'XMP-dc:Subject': ['skating', 'unpaid', 'AC/DC'],
        'IPTC:Keywords': ['skating', 'unpaid', 'AC/DC'],
        'IPTC:CatalogSets': ['Clients|unpaid'],
        'IFD0:XPKeywords': 'unpaid;skating',
        'XMP-lr:HierarchicalSubject': ['Sport|skating', 'Clients|unpaid', 'unpaid|March'],
        'XMP-lr:WeightedFlatSubject': ['skating', 'unpaid'],
        'XMP-digiKam:TagsList': ['Sport/skating', 'Clients/unpaid', 'Bands/AC/DC'],
        'XMP-microsoft:LastKeywordXMP': ['Clients/unpaid'],
        'XMP-mediapro:CatalogSets': ['Clients|unpaid'],
        'XMP-pdf:Keywords': 'skating, unpaid',
        'XMP-acdsee:Categories': categories(
          category('Clients', category('unpaid')),
          category('skating'),
        ),
        'XMP-mwg-kw:HierarchicalKeywords1': 'Clients',
        'XMP-mwg-kw:HierarchicalKeywords2': 'unpaid',
      },
    });
  });
  const edited = (transform) => bench.transform(tagged, { field: 'keywords', ...transform });

  test.each([
    [{ operation: 'remove', value: 'unpaid' }],
    [{ operation: 'remove_pattern', pattern: '^unp' }],
    [{ operation: 'set', value: ['skating'] }],
    [{ operation: 'replace', find: 'unpaid', replacement: 'settled' }],
    [{ operation: 'clear' }],
    [{ operation: 'strip', tags: ['keywords'] }],
  ])('is gone from the bytes after %j', async (transform) => {
    const { bytes, warnings } = await edited(transform);
    expect([isIn(tagged, 'unpaid'), isIn(bytes, 'unpaid'), warnings]).toEqual([true, false, []]);
  });

  test('leaves the other keywords in each list', async () => {
    const { bytes } = await edited({ operation: 'remove', value: ['unpaid', 'AC/DC'] });
    expect(await tagsOf(bytes)).toMatchObject({
      'XMP-lr:HierarchicalSubject': ['Sport|skating', 'March'],
      'XMP-lr:WeightedFlatSubject': 'skating',
      'XMP-digiKam:TagsList': 'Sport/skating',
      'XMP-pdf:Keywords': 'skating',
      'IFD0:XPKeywords': 'skating',
      'XMP-acdsee:Categories': categories(category('Clients'), category('skating')),
      'XMP-mwg-kw:HierarchicalKeywords1': 'Clients',
    });
  });

  test('is renamed in its paths', async () => {
    const { bytes } = await edited({ operation: 'replace', find: 'unpaid', replacement: 'paid' });
    expect((await tagsOf(bytes))['XMP-lr:HierarchicalSubject']).toEqual([
      'Sport|skating',
      'Clients|paid',
      'paid|March',
    ]);
  });

  test('that is only in a path is removed too, and that is a change', async () => {
    const { bytes, changed } = await edited({ operation: 'remove', value: 'Clients' });
    expect([changed, isIn(bytes, 'Clients')]).toEqual([true, false]);
  });

  test('stays in a list that a strip spares, with a warning', async () => {
    const { warnings } = await edited({
      operation: 'strip',
      tags: ['keywords'],
      except: ['xmp:pdf:*'],
    });
    expect(warnings).toEqual([
      'Text removed from keywords is still in the copy, in xmp:pdf:Keywords.',
    ]);
  });

  test('that is also in the caption stays there, and the job says so', async () => {
    const original = picture(app13(iim({ '2:25': ['Kok', 'ice'], '2:120': 'Kok wins twice' })));
    const warningsOn = async (value) =>
      (await bench.transform(original, { field: 'keywords', operation: 'remove', value })).warnings;
    expect(await warningsOn('Kok')).toEqual([
      'Text removed from keywords is still in the copy, in iim:2:120.',
    ]);
    expect(await warningsOn('ice')).toEqual([]);
  });
});

describe('a person', () => {
  let tagged;
  beforeAll(async () => {
    const both = ['Femke Kok', 'Jutta Leerdam'];
    tagged = await bench.picture({
      tags: {
        'XMP-iptcExt:PersonInImage': both,
        'XMP-iptcExt:PersonInImageName': both,
        'XMP-mwg-rs:RegionName': both,
        'XMP-mwg-rs:RegionType': ['Face', 'Face'],
        'XMP-MP:RegionPersonDisplayName': both,
        'XMP-mediapro:People': both,
        'XMP-lr:HierarchicalSubject': ['People|Femke Kok', 'Sport|skating'],
      },
    });
  });

  test.each([
    [{ operation: 'remove', value: 'Femke Kok' }, true],
    [{ operation: 'set', value: 'Jutta Leerdam' }, true],
    [{ operation: 'clear' }, false],
    [{ operation: 'strip', tags: ['persons_shown'] }, false],
  ])('loses her named face to %j', async (transform, otherStays) => {
    const { bytes, warnings } = await bench.transform(tagged, {
      field: 'persons_shown',
      ...transform,
    });
    expect([isIn(bytes, 'Femke'), warnings]).toEqual([false, []]);
    const tags = await tagsOf(bytes);
    expect(tags['XMP-mwg-rs:RegionName']).toBe(otherStays ? 'Jutta Leerdam' : undefined);
    expect(tags['XMP-lr:HierarchicalSubject']).toBe('Sport|skating');
  });

  test('stays among the keywords, which are a field of their own, with a warning', async () => {
    const names = (property) => array(property, 'Bag', ['Femke Kok']);
    const original = picture(xmp(names('Iptc4xmpExt:PersonInImage'), names('dc:subject')));
    const { warnings } = await bench.transform(original, {
      field: 'persons_shown',
      operation: 'clear',
    });
    expect(warnings).toEqual([expect.stringContaining('in xmp:dc:subject')]);
  });
});

describe('a comment', () => {
  const NOTICE = 'Copyright 2026 Example Pictures, all rights reserved';
  const PLACES = [
    'File:Comment',
    'ExifIFD:UserComment',
    'IFD0:XPComment',
    'IFD0:XPTitle',
    'XMP-exif:UserComment',
  ];
  async function commentsAfter(comment, caption, transform) {
    const tags = {
      ...Object.fromEntries(PLACES.map((tag) => [tag, comment])),
      ...(caption && { 'IPTC:Caption-Abstract': caption }),
    };
    const original = await bench.picture({ tags });
    const { bytes = original } = await bench.transform(original, {
      field: 'caption',
      ...transform,
    });
    const after = await bench.tagsOf(bytes);
    return [...new Set(PLACES.map((tag) => after[tag]))];
  }

  test.each([
    ['Old words', { operation: 'set', value: 'New' }],
    ['Example', { operation: 'set', value: 'New' }],
    [undefined, { operation: 'set', value: 'New' }],
    ['Old words', { operation: 'clear' }],
    ['Old words, 2025', { operation: 'regex_replace', pattern: ',? \\d+', replacement: '' }],
    ['Old words', { operation: 'replace', find: 'all rights', replacement: '' }],
  ])('that never held the caption %j is left alone by %j', async (caption, transform) => {
    expect(await commentsAfter(NOTICE, caption, transform)).toEqual([NOTICE]);
  });

  test('that quotes the caption gets the new one in its place', async () => {
    expect(
      await commentsAfter('Scan 12: Old words', 'Old words', { operation: 'set', value: 'New' }),
    ).toEqual(['Scan 12: New']);
  });
});

test.each(['\r', '\r\n', '\n'])(
  'a pattern ends at the line end %j, which stays as it was',
  async (end) => {
    const lines = ['Kok\u00a0wins.', 'Desk: call 555 0100', 'Photo: Example'];
    const original = picture(app13(iim({ '2:120': lines.join(end) })));
    const { bytes } = await bench.transform(original, {
      field: 'caption',
      operation: 'regex_replace',
      pattern: 'Desk:.*',
      replacement: '',
    });
    expect((await bench.read(bytes)).metadata.caption).toBe([lines[0], '', lines[2]].join(end));
  },
);

test.each([
  ['xmp:desk:Note', xmp(text('desk:Note', 'Checked: Photo by Ann Lee'))],
  ["another program's segment (APP12)", segment(0xec, 'Ducky Photo by Ann Lee')],
  ["another program's segment (APP1)", segment(0xe1, 'Other\0Photo by Ann Lee')],
])('removed text that stays in %s is reported there', async (place, holder) => {
  const original = picture(xmp(xmpCaption('Kok wins. Photo by Ann Lee')), holder);
  const { warnings } = await bench.transform(original, {
    field: 'caption',
    operation: 'replace',
    find: ' Photo by Ann Lee',
    replacement: '',
  });
  expect(warnings).toEqual([`Text removed from caption is still in the copy, in ${place}.`]);
});

describe('the warning of removed text', () => {
  const warningsOf = async (datasets, ...transforms) =>
    (await bench.transform(picture(app13(iim(datasets))), ...transforms)).warnings;
  const without = (find) => ({ field: 'caption', operation: 'replace', find, replacement: '' });

  test.each([
    [
      'each of several removals',
      { '2:120': 'Secret a Kok wins b Call 555', '2:40': 'Call 555' },
      [without('Secret '), without(' Call 555'), without('Kok ')],
    ],
    [
      'text before a full stop',
      { '2:120': 'Kok wins (Photo by Ann).', '2:40': 'See (Photo by Ann) there' },
      [without(' (Photo by Ann)')],
    ],
    [
      'an address',
      { '2:7': 'Unpaid job', '2:40': 'Unpaid job' },
      [{ field: 'iim:2:7', operation: 'clear' }],
    ],
    [
      'another case',
      { '2:25': 'unpaid', '2:40': 'Unpaid' },
      [{ field: 'keywords', operation: 'clear' }],
    ],
    [
      'a script without spaces',
      { '2:25': '未払い案件', '2:40': 'これは未払い案件です' },
      [{ field: 'keywords', operation: 'clear' }],
    ],
  ])('covers %s', async (_, datasets, transforms) => {
    expect(await warningsOf(datasets, ...transforms)).toEqual([
      expect.stringContaining('in iim:2:40'),
    ]);
  });

  test('is not given for keywords that only got a prefix', async () => {
    expect(
      await warningsOf(
        { '2:25': ['skating'] },
        { field: 'keywords', operation: 'prefix', value: 'AP ' },
      ),
    ).toEqual([]);
  });
});

test('a person who is still shown keeps her face when her keyword goes, and a pet its name', async () => {
  const original = await bench.picture({
    tags: {
      'XMP-dc:Subject': 'Kok',
      'XMP-iptcExt:PersonInImage': 'Kok',
      'XMP-mwg-rs:RegionName': ['Kok', 'Rex'],
      'XMP-mwg-rs:RegionType': ['Face', 'Pet'],
    },
  });
  const namesAfter = async (field) =>
    (await tagsOf((await bench.transform(original, { field, operation: 'clear' })).bytes))[
      'XMP-mwg-rs:RegionName'
    ];
  expect([await namesAfter('keywords'), await namesAfter('persons_shown')]).toEqual([
    ['Kok', 'Rex'],
    'Rex',
  ]);
});

test("a second packet's other keywords outlast a removal", async () => {
  const keywords = (...items) => xmp(array('dc:subject', 'Bag', items));
  const { bytes } = await bench.transform(picture(keywords('unpaid'), keywords('ice', 'unpaid')), {
    field: 'keywords',
    operation: 'remove',
    value: 'unpaid',
  });
  expect((await bench.read(bytes)).metadata.keywords).toEqual(['ice']);
});
