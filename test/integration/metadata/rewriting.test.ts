import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { FIELDS } from '../../../src/domain/fields/fields';
import {
  app13,
  array,
  iim,
  languages,
  segment,
  text,
  withSegments,
  xmp,
  xmpCaption,
} from './fixtures';
import { add, clear, remove, replace, set, suffix, testWithExiv2, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const picture = (...segments) => withSegments(blank, ...segments);
const tagsAfter = async (bytes, ...edits) =>
  bench.tagsOf((await bench.rewrite(bytes, edits)).bytes);
const fieldsAfter = async (bytes, ...edits) =>
  (await bench.read((await bench.rewrite(bytes, edits)).bytes)).metadata;
const CREDIT = ' (Photo by Ann Lee)';

test('edits without effect write nothing', async () => {
  const original = picture(app13(iim({ '2:90': 'Hamar' })));
  const edits = [
    set('city', 'Hamar'),
    replace('caption', 'x'),
    suffix('city', '!'),
    replace('city', '!'),
    clear('event'),
  ];
  expect(await bench.rewrite(original, edits)).toEqual({
    changed: false,
    changes: [],
    warnings: [],
  });
});

test('edits run in order, and each field is reported once', async () => {
  const edits = [
    suffix('city', ', '),
    suffix('city', 'Norway'),
    add('keywords', 'ice'),
    clear('credit'),
  ];
  const { changes } = await bench.rewrite(
    picture(app13(iim({ '2:90': 'Hamar', '2:110': 'AP' }))),
    edits,
  );
  expect(changes).toEqual([
    { field: 'city', before: 'Hamar', after: 'Hamar, Norway' },
    { field: 'keywords', before: null, after: ['ice'] },
    { field: 'credit', before: 'AP', after: null },
  ]);
});

test('every writable field can be set on a bare picture, and cleared again', async () => {
  const special = { urgency: '2', rating: '4', date_created: '2026-02-14T18:30:05+01:00' };
  const values = Object.fromEntries(
    FIELDS.filter(({ writable }) => writable).map(({ name, type }) => [
      name,
      special[name] ?? (type === 'list' ? [name, 'a, b'] : name),
    ]),
  );
  const { bytes } = await bench.rewrite(
    blank,
    Object.entries(values).map(([name, value]) => set(name, value)),
  );
  expect((await bench.read(bytes)).metadata).toMatchObject(values);
  expect(await bench.tagsOf(bytes)).toMatchObject({
    'IPTC:City': 'city',
    'XMP-photoshop:City': 'city',
    'IPTC:TimeCreated': '18:30:05+01:00',
  });
  expect(Object.keys(await fieldsAfter(bytes, ...Object.keys(values).map(clear)))).toEqual([
    'width',
    'height',
    'megapixels',
  ]);
});

test.each([
  '1e3',
  '12.50',
  'true',
  '007',
  '-overwrite_original',
  'two\nlines\r\n-execute\n{ready}\nmore',
  '$City ${x} 100% %d',
  '&amp; &#65; <b>"q"</b> ]]>',
  'base64:QUJD',
  '{a=1}, [b] | \\n',
  '谢谢 🏅 שלום',
  '2026:02:14 10:00:00',
  '1/3',
])('%j stays text', async (value) => {
  const original = await bench.picture({
    tags: { 'EXIF:ImageDescription': 'old', 'IPTC:Caption-Abstract': 'old' },
  });
  const { bytes } = await bench.rewrite(original, [
    set('caption', value),
    set('keywords', [value, 'x']),
    set('xmp:plus:Custom', value),
  ]);
  const addresses = ['iim:2:120', 'exif:ImageDescription', 'xmp:plus:Custom'];
  expect((await bench.read(bytes, { addresses })).metadata).toMatchObject({
    caption: value,
    keywords: [value, 'x'],
    ...Object.fromEntries(addresses.map((address) => [address, value])),
  });
});

test('a leading space is written', async () => {
  expect(await tagsAfter(blank, set('city', ' Oslo'))).toMatchObject({
    'XMP-photoshop:City': ' Oslo',
  });
});

test('paths stay text', async () => {
  const source = bench.saved(blank, '-a\n$x %d &amp; ü*.jpg');
  const target = join(dirname(source), '-o\n%f%-c.jpg');
  await bench.engine.rewrite(source, target, [set('city', 'Oslo')], { legacyCharset: 'cp1252' });
  expect((await bench.read(readFileSync(target))).metadata.city).toBe('Oslo');
});

describe('every copy', () => {
  test('a stripped credit is nowhere in the bytes', async () => {
    const caption = `Kok wins${CREDIT}`;
    const places = [
      'IPTC:Caption-Abstract',
      'XMP-dc:Description',
      'XMP-tiff:ImageDescription',
      'EXIF:ImageDescription',
      'EXIF:UserComment',
      'EXIF:XPComment',
      'File:Comment',
    ];
    const original = await bench.picture({
      tags: Object.fromEntries(places.map((tag) => [tag, caption])),
    });
    const { bytes } = await bench.rewrite(original, [replace('caption', CREDIT)]);
    expect([bytes.includes('Ann Lee'), bytes.includes('Ann Lee', 'utf16le')]).toEqual([
      false,
      false,
    ]);
    expect(
      Object.values(await bench.tagsOf(bytes)).filter((value) => value === 'Kok wins'),
    ).toHaveLength(places.length);
  });

  test('a replacement that only reaches a differing copy is a change', async () => {
    const original = await bench.picture({
      tags: {
        'XMP-dc:Description': 'New',
        'IPTC:Caption-Abstract': `Old${CREDIT}`,
        'EXIF:ImageDescription': `Older${CREDIT}`,
      },
    });
    const { bytes, changes } = await bench.rewrite(original, [replace('caption', CREDIT)]);
    expect(changes).toEqual([{ field: 'caption', before: `Old${CREDIT}`, after: 'Old' }]);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'XMP-dc:Description': 'New',
      'IPTC:Caption-Abstract': 'Old',
      'IFD0:ImageDescription': 'Older',
    });
  });

  test('what a camera or editor wrote for itself is left alone', async () => {
    const original = withSegments(
      await bench.picture({
        tags: { 'EXIF:ImageDescription': 'SONY DSC', 'XMP-dc:Description': 'Old' },
      }),
      segment(0xfe, 'Made with an editor'),
    );
    expect(await tagsAfter(original, set('caption', 'New'))).toMatchObject({
      'IFD0:ImageDescription': 'SONY DSC',
    });
    expect(await tagsAfter(original, clear('caption'))).toMatchObject({
      'File:Comment': 'Made with an editor',
    });
  });

  test('each language is edited by itself', async () => {
    const original = picture(
      xmp(
        languages('dc:description', {
          'x-default': `Ice${CREDIT}`,
          de: `Eis${CREDIT}`,
          'nl-BE': 'IJs',
        }),
      ),
    );
    expect(
      await tagsAfter(original, replace('caption', CREDIT), suffix('caption', '!')),
    ).toMatchObject({
      'XMP-dc:Description': 'Ice!',
      'XMP-dc:Description-de': 'Eis!',
      'XMP-dc:Description-nl-BE': 'IJs!',
      'IPTC:Caption-Abstract': 'Ice!',
    });
    expect((await fieldsAfter(original, clear('caption'))).caption).toBeUndefined();
    expect((await fieldsAfter(original, replace('caption', `Ice${CREDIT}`))).caption).toBe(
      `Eis${CREDIT}`,
    );
  });

  test('a name in NFD is removed from both homes', async () => {
    const names = ['Müller'.normalize('NFD'), 'Kok'];
    const original = picture(xmp(array('dc:subject', 'Bag', names)), app13(iim({ '2:25': names })));
    expect(await tagsAfter(original, remove('keywords', 'Müller'))).toMatchObject({
      'XMP-dc:Subject': ['Kok'],
      'IPTC:Keywords': 'Kok',
    });
  });

  test('several creators stay several', async () => {
    expect(
      await tagsAfter(
        picture(xmp(array('dc:creator', 'Seq', ['Ann', 'Bo']))),
        suffix('byline', '/AP'),
      ),
    ).toMatchObject({
      'XMP-dc:Creator': ['Ann', 'Bo/AP'],
      'IPTC:By-line': ['Ann', 'Bo/AP'],
    });
  });
});

test.each([
  ['plain text', text('dc:description', 'Old')],
  ['an alternative without a language', array('dc:description', 'Alt', ['Old'])],
  ['a bag', array('dc:description', 'Bag', ['Old'])],
  ['given twice', xmpCaption('Old') + xmpCaption('Old')],
  ['CDATA', xmpCaption('<![CDATA[Old]]>')],
  [
    'a qualified value',
    '<dc:description rdf:parseType="Resource"><rdf:value>Old</rdf:value></dc:description>',
  ],
  [
    'under another prefix',
    '<d:description xmlns:d="http://purl.org/dc/elements/1.1/">Old</d:description>',
  ],
])('an XMP caption that is %s is read and replaced', async (_, property) => {
  const { bytes, changes } = await bench.rewrite(picture(xmp(property)), [
    replace('caption', 'Old', 'New'),
  ]);
  expect(changes).toEqual([{ field: 'caption', before: 'Old', after: 'New' }]);
  expect(bytes.includes('Old')).toBe(false);
  expect((await bench.tagsOf(bytes))['XMP-dc:Description']).toBe('New');
});

describe('IIM', () => {
  for (const charset of ['cp1252', 'utf8']) {
    testWithExiv2(
      `one field of undeclared ${charset} becomes Łódź and the others still read right`,
      async () => {
        const original = picture(
          app13(
            iim({ '2:80': 'Müller', '2:90': 'Köln', '2:25': ['é', 'ß'], '2:240': 'für' }, charset),
          ),
        );
        const { bytes } = await bench.rewrite(original, [set('city', 'Łódź')]);
        expect(bench.exiv2(bytes).tags).toEqual(
          expect.arrayContaining([
            'Iptc.Envelope.CharacterSet \x1b%G',
            ...['Byline Müller', 'City Łódź', 'Keywords é', 'Keywords ß', '0x00f0 für'].map(
              (line) => `Iptc.Application2.${line}`,
            ),
          ]),
        );
      },
    );
  }

  test('a value is cut before a character that crosses the limit, and XMP keeps all of it', async () => {
    const credit = `${'x'.repeat(31)}ü and more`;
    expect(await tagsAfter(blank, set('credit', credit))).toMatchObject({
      'IPTC:Credit': 'x'.repeat(31),
      'XMP-photoshop:Credit': credit,
    });
  });

  test('what IIM had won is copied into XMP under the fresh digest', async () => {
    const original = picture(
      xmp(text('photoshop:City', 'Oslo')),
      app13(iim({ '2:90': 'Hamar' }), 'stale'),
    );
    const { bytes, changes } = await bench.rewrite(original, [set('event', 'Final')]);
    expect(changes.map(({ field }) => field)).toEqual(['event']);
    const tags = await bench.tagsOf(bytes);
    expect(tags['XMP-photoshop:City']).toBe('Hamar');
    expect(tags['Photoshop:IPTCDigest']).toBe(tags['File:CurrentIPTCDigest']);
  });
});

describe('addresses', () => {
  test('write the one tag that they name, known to ExifTool or not', async () => {
    const original = picture(
      xmp(
        '<Iptc4xmpCore:CreatorContactInfo Iptc4xmpCore:CiAdrCity="Oslo"/>',
        array('desk:Queues', 'Bag', ['sport']),
        text('desk:Note', 'internal'),
        xmpCaption('Ice'),
      ),
    );
    const tags = await tagsAfter(
      original,
      set('iim:1:5', ['AFP', 'AP']),
      set('iim:2:90', 'Hamar'),
      set('exif:Software', 'Desk 2'),
      set('xmp:Iptc4xmpCore:CreatorContactInfo/CiEmailWork', 'desk@example.com'),
      set('xmp:Iptc4xmpExt:LocationShown/City', 'Hamar'),
      add('xmp:desk:Queues', 'news'),
      clear('xmp:desk:Note'),
      suffix('xmp:dc:description', '!'),
      suffix('caption', '?'),
    );
    expect(tags).toMatchObject({
      'IPTC:Destination': ['AFP', 'AP'],
      'IPTC:City': 'Hamar',
      'IFD0:Software': 'Desk 2',
      'XMP-iptcCore:CreatorContactInfo': { CiAdrCity: 'Oslo', CiEmailWork: 'desk@example.com' },
      'XMP-iptcExt:LocationShown': [{ City: 'Hamar' }],
      'XMP-desk:Queues': ['sport', 'news'],
      'XMP-dc:Description': 'Ice!?',
    });
    expect([tags['XMP-desk:Note'], tags['XMP-photoshop:City']]).toEqual([undefined, undefined]);
  });

  test('edit each language of a property that is no field', async () => {
    const original = picture(xmp(languages('desk:Note', { de: 'Eis', 'x-default': 'Ice' })));
    const { bytes, changes } = await bench.rewrite(original, [suffix('xmp:desk:Note', '!')]);
    expect(changes).toEqual([{ field: 'xmp:desk:Note', before: 'Ice', after: 'Ice!' }]);
    expect(bytes.includes('Eis!')).toBe(true);
    const cleared = await bench.rewrite(original, [clear('xmp:desk:Note')]);
    expect(cleared.bytes.includes('desk:Note')).toBe(false);
  });

  test('warn when IIM has to cut the value', async () => {
    expect((await bench.rewrite(blank, [set('iim:2:15', 'SPORT')])).warnings).toEqual([
      'iim:2:15 was cut to its limit of 3 bytes.',
    ]);
  });
});

test.each([
  [set('exif:NoSuchTag', 'x'), 'not an EXIF tag that can be written'],
  [set('exif:FileName', 'x.jpg'), 'not an EXIF tag'],
  [set('exif:ISO', 'high'), /ExifTool failed|does not read back/],
  [set('xmp:unheard:Of', 'x'), 'prefix "unheard"'],
  [set('date_created', 'yesterday'), 'must be a date'],
  [set('rating', 'good'), 'must be a number'],
  [set('width', '1'), 'read-only'],
])('a value that cannot be written fails the rewrite: $field', async (edit, reason) => {
  await expect(bench.rewrite(blank, [set('city', 'Oslo'), edit])).rejects.toThrow(reason);
});
