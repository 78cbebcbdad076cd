// Plain XMP is read without ExifTool. These hold that reading to what ExifTool makes of the packet.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ExifToolPool } from '../../../src/metadata/exiftool/pool';
import { FIELD_PROPERTIES } from '../../../src/metadata/places';
import { addressOf } from '../../../src/metadata/read/picture';
import { parseHeader } from '../../../src/jpeg/segments';
import { NAMESPACES, shapeOf } from '../../../src/metadata/xmp/namespaces';
import { XmpPacket } from '../../../src/metadata/xmp/packet';
import { findPackets, packetOf } from '../../../src/metadata/xmp/segments';
import { skipAloud } from './workbench';

const exiftool = new ExifToolPool();
afterAll(() => exiftool.close());

const open = (stored) => new XmpPacket(stored, 'cp1252');

function fieldsOf(packet, tags) {
  packet.takeTags(tags);
  const languagesOf = (name) => packet.copies(addressOf(`xmp:${name}`)).map((copy) => copy.get());
  return Object.fromEntries(FIELD_PROPERTIES.map((name) => [name, languagesOf(name)]));
}

/** Says whether the packet was plain. */
async function compare(stored) {
  if (open(stored).needsExifTool()) return false;
  const [tags] = await exiftool.read([open(stored).forReading()], 'cp1252');
  expect(fieldsOf(open(stored), [])).toEqual(fieldsOf(open(stored), tags));
  return true;
}

function packetWith(elements, attributes = '') {
  const declarations = [...NAMESPACES].map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`).join(' ');
  const description = `<rdf:Description rdf:about="" ${declarations} ${attributes}>${elements}</rdf:Description>`;
  return { segments: [], main: Buffer.from(packetOf(description)) };
}

const TRICKY = [
  ...['1e3', '007', '12.50', '-1', 'true', 'False', '1/2', '1/0', 'inf', '0x10', '+5', 'null'],
  ...['2026-02-14', '2026:02:14 18:30:00', '2026-02-14T18:30:00+01:00', 'base64:QUJD', ', ', '; '],
  ...['&amp;', '&#39;', '<b>', ']]>', '<!--', '-->', '"', "'", '\\', '\\n', '$1', '{ready}', '|'],
  ...[' ', '\n', '\r', '\r\n', '\t', '\u00a0', '\u2028', '\ufeff', 'Łódź', 'u\u0308', '🥇', 'Kok'],
];
const escaped = (text) =>
  text.replace(/[&<>"\r\n\t]/g, (character) => `&#${character.codePointAt(0)};`);
const text = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...TRICKY), weight: 5 }, fc.string()), {
    maxLength: 3,
  })
  .map((parts) => escaped(parts.join('')));
const date = fc.constantFrom(
  ...['2026', '2026-02', '2026-02-14', '2026-02-14T18:30', '2026-02-14T18:30Z'],
  ...['2026-02-14T18:30:05', '2026-02-14T18:30:05.25-05:00', '2026-02-14T18:30+01:00'],
);

function property(name) {
  const shape = shapeOf(name);
  const element = (content) => ({ element: `<${name}>${content}</${name}>` });
  if (shape === 'text') {
    const value = name === 'photoshop:DateCreated' ? date : text;
    return fc.oneof(
      value.map(element),
      value.map((each) => ({ attribute: `${name}="${each}"` })),
    );
  }
  const [kinds, item, maxLength] =
    shape === 'Alt'
      ? [['Alt'], '<rdf:li xml:lang="x-default">', 1]
      : [['Bag', 'Seq'], '<rdf:li>', 3];
  return fc.tuple(fc.constantFrom(...kinds), fc.array(text, { maxLength })).map(([kind, items]) => {
    const content = items.map((each) => `\n ${item}${each}</rdf:li>`).join('');
    return element(`\n<rdf:${kind}>${content}\n</rdf:${kind}>\n`);
  });
}

test('every field reads as ExifTool reads it, whatever its text', async () => {
  const properties = fc.tuple(...[...new Set(FIELD_PROPERTIES)].map(property));
  const check = fc.asyncProperty(properties, async (parts) => {
    const all = (kind) => parts.flatMap((part) => part[kind] ?? []).join(' ');
    expect(await compare(packetWith(all('element'), all('attribute')))).toBe(true);
  });
  await fc.assert(check, { numRuns: 40 });
});

const caption = (items) => `<dc:description><rdf:Alt>${items}</rdf:Alt></dc:description>`;

test.each([
  ['a field twice', '<photoshop:City>A</photoshop:City><photoshop:City>B</photoshop:City>'],
  ['another letter case', '<photoshop:city>A</photoshop:city>'],
  ['another namespace', '<photoshop:City xmlns:photoshop="urn:other">A</photoshop:City>'],
  ['a list as text', '<dc:subject>A, B</dc:subject>'],
  ['a text as a list', '<photoshop:City><rdf:Bag><rdf:li>A</rdf:li></rdf:Bag></photoshop:City>'],
  ['a date that is not ISO', '<photoshop:DateCreated>2026:02:14</photoshop:DateCreated>'],
  ['CDATA', '<photoshop:City><![CDATA[A]]></photoshop:City>'],
  ['a qualifier', '<photoshop:City rdf:resource="A"/>'],
  ['no default language', caption('<rdf:li xml:lang="nl">A</rdf:li>')],
  [
    'two languages',
    caption('<rdf:li xml:lang="x-default">A</rdf:li><rdf:li xml:lang="nl">B</rdf:li>'),
  ],
])('%s is left to ExifTool', (_name, elements) => {
  expect(open(packetWith(elements)).needsExifTool()).toBe(true);
});

const corpus = process.env.IMAGEBUNDLE_CORPUS;
const CORPUS_TEST = "most of the corpus's packets are plain, and read as ExifTool reads them";
if (corpus) {
  test(CORPUS_TEST, async () => {
    const packets = readdirSync(corpus)
      .filter((name) => name.endsWith('.jpg'))
      .flatMap((name) => findPackets(parseHeader(readFileSync(join(corpus, name))).segments));
    const plain = [];
    for (const packet of packets) if (await compare(packet)) plain.push(packet);
    expect(plain.length).toBeGreaterThan(packets.length / 2);
  });
} else {
  skipAloud(CORPUS_TEST, 'IMAGEBUNDLE_CORPUS is not set');
}
