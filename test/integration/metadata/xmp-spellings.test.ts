// XMP can say the same in many ways. Each must read and rewrite alike.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { languages, rawXmp, segment, text, withSegments, xmp, xmpText } from './fixtures';
import { testWithExiv2, workbench } from './workbench';

const bench = workbench();
let blank;
beforeAll(async () => (blank = await drawPicture()));

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const URIS = {
  dc: 'http://purl.org/dc/elements/1.1/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
  MicrosoftPhoto: 'http://ns.microsoft.com/photo/1.0/',
};
const CAPTION = 'Kok & "Łódź" <wins> (Photo by Ann Lee)';
const PROPERTIES = [
  ['dc', 'description', 'Alt', [CAPTION]],
  ['dc', 'subject', 'Bag', ['007', 'unpaid', 'a, b']],
  ['dc', 'creator', 'Seq', ['Ann Lee', 'Bo Berg']],
  ['Iptc4xmpExt', 'PersonInImage', 'Bag', ['Femke Kok']],
  ['photoshop', 'Credit', 'text', ['1e3']],
  ['photoshop', 'City', 'text', ['Köln']],
  ['xmp', 'Rating', 'text', ['3']],
  ['MicrosoftPhoto', 'Rating', 'text', ['50']],
];
const FIELDS = {
  caption: CAPTION,
  keywords: ['007', 'unpaid', 'a, b'],
  byline: 'Ann Lee; Bo Berg',
  persons_shown: ['Femke Kok'],
  credit: '1e3',
  city: 'Köln',
  rating: '3',
};
const TRANSFORMS = [
  { field: 'caption', operation: 'replace', find: ' (Photo by Ann Lee)', replacement: '' },
  { field: 'credit', operation: 'set', value: 'Example Wire' },
  { field: 'keywords', operation: 'remove', value: 'unpaid' },
  { field: 'label', operation: 'set', value: 'Red' },
];
const REWRITTEN = {
  ...FIELDS,
  caption: 'Kok & "Łódź" <wins>',
  credit: 'Example Wire',
  keywords: ['007', 'a, b'],
  label: 'Red',
};

const numeric = (value, what) => value.replace(what, (each) => `&#${each.codePointAt(0)};`);
const ESCAPES = {
  named: (value) => value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  numeric: (value) => numeric(value, /[^a-z ]/giu),
  cdata: (value) => `<![CDATA[${value}]]>`,
};

const spellings = (forms) =>
  fc.record({
    prefixes: fc.constantFrom('usual', 'own', ...(forms.includes('default') ? ['swapped'] : [])),
    rdf: fc.constantFrom('rdf', ...(forms.includes('default') ? ['r'] : [])),
    hasWrapper: fc.boolean(),
    declaredAtTop: fc.boolean(),
    gap: fc.constantFrom('', '\n  ', '\r\n\t'),
    parts: fc.tuple(
      ...PROPERTIES.map(() =>
        fc.record({
          form: fc.constantFrom(...forms),
          escape: fc.constantFrom(...Object.keys(ESCAPES)),
          description: fc.nat(2),
          languages: fc.constantFrom(
            ['x-default'],
            ['en-GB'],
            ['en', 'x-default'],
            ['x-default', 'en'],
          ),
        }),
      ),
    ),
  });

function spell({ prefixes, rdf, hasWrapper, declaredAtTop, gap, parts }) {
  const usual = Object.keys(URIS);
  const prefixOf = (name) =>
    ({ usual: name, own: `ns${usual.indexOf(name)}`, swapped: usual.at(usual.indexOf(name) - 1) })[
      prefixes
    ];
  const declarations = usual.map((name) => `xmlns:${prefixOf(name)}="${URIS[name]}"`).join(' ');
  const descriptions = [0, 1, 2].map(() => ({ attributes: '', elements: '' }));
  PROPERTIES.forEach(([space, localName, shape, values], index) => {
    const { form, escape, description, languages } = parts[index];
    const name = form === 'default' ? localName : `${prefixOf(space)}:${localName}`;
    const holder = descriptions[description];
    if (form === 'attribute' && shape === 'text') {
      holder.attributes += ` ${name}='${ESCAPES.numeric(values[0])}'`;
      return;
    }
    const item = (value, attribute = '') =>
      `${gap}<${rdf}:li${attribute}>${ESCAPES[escape](value)}</${rdf}:li>`;
    const items =
      shape === 'Alt'
        ? languages.map((each) => item(values[0], ` xml:lang="${each}"`))
        : values.map((value) => item(value));
    let content =
      shape === 'text'
        ? ESCAPES[escape](values[0])
        : `${gap}${text(`${rdf}:${shape}`, items.join('') + gap)}${gap}`;
    if (form === 'qualified') {
      content = text(
        `${rdf}:Description`,
        text(`${rdf}:value`, content) + '<q:By xmlns:q="urn:q">desk</q:By>',
      );
    }
    holder.elements += `${gap}<${name}${form === 'default' ? ` xmlns="${URIS[space]}"` : ''}>${content}</${name}>`;
  });
  const body = descriptions.map(
    ({ attributes, elements }) =>
      `${gap}<${rdf}:Description ${rdf}:about="" ${declaredAtTop ? '' : declarations}${attributes}>${elements}${gap}</${rdf}:Description>`,
  );
  const root = `<${rdf}:RDF xmlns:${rdf}="${RDF}" ${declaredAtTop ? declarations : ''}>${body.join('')}</${rdf}:RDF>`;
  return withSegments(
    blank,
    rawXmp(hasWrapper ? `<x:xmpmeta xmlns:x="adobe:ns:meta/">${root}</x:xmpmeta>` : root),
  );
}

async function rewritten(spelling) {
  const original = spell(spelling);
  expect(await bench.read(original)).toMatchObject({ metadata: FIELDS, warnings: [] });
  const { bytes, warnings } = await bench.transform(original, ...TRANSFORMS);
  expect(warnings).toEqual([]);
  expect(await bench.read(bytes)).toMatchObject({ metadata: REWRITTEN, warnings: [] });
  expect([bytes.includes('Photo by'), bytes.includes('unpaid')]).toEqual([false, false]);
  return bytes;
}

test('every spelling reads and rewrites alike', async () => {
  const any = spellings(['element', 'attribute', 'default', 'qualified']);
  await fc.assert(
    fc.asyncProperty(any, async (each) => void (await rewritten(each))),
    { numRuns: 150 },
  );
});

// ExifTool itself does not follow default namespaces.
testWithExiv2('ExifTool and Exiv2 find the new values and the untouched ones', async () => {
  const check = fc.asyncProperty(spellings(['element', 'attribute']), async (spelling) => {
    const bytes = await rewritten(spelling);
    expect(await bench.tagsOf(bytes)).toMatchObject({
      'XMP-dc:Description': REWRITTEN.caption,
      'XMP-dc:Subject': REWRITTEN.keywords,
      'XMP-photoshop:Credit': 'Example Wire',
      'XMP-xmp:Label': 'Red',
      'XMP-xmp:Rating': expect.anything(),
      'XMP-microsoft:RatingPercent': expect.anything(),
    });
    const { tags, complaints } = bench.exiv2(bytes);
    expect(complaints).toBe('');
    expect(tags.join('\n')).toMatch(/^Xmp\.\w+\.Credit Example Wire$/m);
    expect(tags.filter((tag) => /^Xmp\.\w+\.Rating (3|50)$/.test(tag))).toHaveLength(2);
  });
  await fc.assert(check, { numRuns: 25 });
});

test('a new value is found by ExifTool beside a property without a prefix', async () => {
  const original = withSegments(
    blank,
    xmp(`<CreatorTool xmlns="${URIS.xmp}">An editor</CreatorTool>`),
  );
  const { bytes } = await bench.transform(original, TRANSFORMS[1]);
  expect(await bench.tagsOf(bytes)).toMatchObject({
    'XMP-photoshop:Credit': 'Example Wire',
    'XMP:CreatorTool': 'An editor',
  });
});

test('a caption that had only one language gets a default too', async () => {
  const original = withSegments(blank, xmp(languages('dc:description', { 'en-GB': 'Old words' })));
  const { bytes } = await bench.transform(original, {
    field: 'caption',
    operation: 'set',
    value: 'New',
  });
  expect(await bench.tagsOf(bytes)).toMatchObject({
    'XMP-dc:Description': 'New',
    'XMP-dc:Description-en-GB': 'New',
  });
});

test('a property that only borrows a standard prefix is no field', async () => {
  const original = withSegments(
    blank,
    rawXmp(xmpText(text('photoshop:City', 'Oslo')).replace(URIS.photoshop, 'urn:other')),
  );
  expect((await bench.read(original)).metadata.city).toBeUndefined();
  const { bytes } = await bench.transform(original, {
    field: 'city',
    operation: 'set',
    value: 'Hamar',
  });
  expect([(await bench.tagsOf(bytes))['XMP-photoshop:City'], bytes.includes('Oslo')]).toEqual([
    'Hamar',
    true,
  ]);
});

test("an editor's long history goes to the extension, and the fields stay where all can read them", async () => {
  const history = Array.from({ length: 1500 }, (_, index) =>
    text(`desk:Step${index}`, 'x'.repeat(12)),
  );
  const original = withSegments(blank, xmp(...history));
  const caption = 'Long words. '.repeat(900).trim();
  const { bytes } = await bench.transform(original, {
    field: 'caption',
    operation: 'set',
    value: caption,
  });
  const extension = bytes.indexOf('http://ns.adobe.com/xmp/extension/');
  expect(bytes.indexOf(caption)).toBeLessThan(extension);
  const tags = await bench.tagsOf(bytes);
  expect(Object.keys(tags).filter((tag) => tag.startsWith('XMP-desk:'))).toHaveLength(1500);
});

const CITY = text('photoshop:City', 'Łódź');
const wrapped = (xml) => `<?xpacket begin=""?>${xml}<?xpacket end="w"?>`;

test.each([
  ...['utf16le', 'utf16be', 'utf32le', 'utf32be'].map((charset) => [
    `in ${charset}`,
    [rawXmp(iconv.encode(xmpText(CITY), charset))],
  ]),
  ['with a line end in CDATA', [xmp(CITY, text('desk:Note', '<![CDATA[a\r\n&b]]>'))]],
  ['with an escaped control character', [xmp(text('photoshop:City', 'Łó&#xB;dź&#0;'))]],
  ['beside an empty packet', [xmp(CITY), rawXmp(wrapped('   '))]],
  [
    'beside an empty wrapper',
    [rawXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/">\n</x:xmpmeta>'), xmp(CITY)],
  ],
  ['as the second packet in one segment', [rawXmp(wrapped(xmpText('')) + wrapped(xmpText(CITY)))]],
])('XMP %s is read and rewritten', async (_, segments) => {
  const { bytes } = await bench.transform(withSegments(blank, ...segments), TRANSFORMS[1]);
  expect(await bench.read(bytes)).toMatchObject({
    metadata: { city: 'Łódź', credit: 'Example Wire' },
    warnings: [],
  });
});

test('a value that is removed from one structure leaves the others where they were', async () => {
  const tags = {
    'XMP-iptcExt:LocationShownCity': ['Milan', 'Paris'],
    'XMP-iptcExt:LocationShownCountryName': ['Italy', 'France'],
  };
  const removal = {
    field: 'xmp:Iptc4xmpExt:LocationShown/City',
    operation: 'remove',
    value: 'Milan',
  };
  const { bytes } = await bench.transform(await bench.picture({ tags }), removal);
  expect((await bench.tagsOf(bytes))['XMP-iptcExt:LocationShown']).toEqual([
    { CountryName: 'Italy' },
    { City: 'Paris', CountryName: 'France' },
  ]);
});

test.each([[[]], [[xmp(CITY)]]])(
  'a strip takes along an extension that no packet names (%#)',
  async (packets) => {
    const orphan = segment(
      0xe1,
      'http://ns.adobe.com/xmp/extension/\0',
      'A'.repeat(32),
      Buffer.alloc(8),
      'GPSLatitude="52.1"',
    );
    const { bytes } = await bench.transform(withSegments(blank, ...packets, orphan), {
      operation: 'strip',
      tags: ['gps'],
    });
    expect([bytes.includes('52.1'), bytes.includes('Łódź')]).toEqual([false, packets.length > 0]);
  },
);
