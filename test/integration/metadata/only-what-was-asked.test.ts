// ExifTool's full listing of real pictures, before and after each kind of transform.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { skipAloud, testWithExiv2, workbench } from './workbench';

const corpus = process.env.IMAGEBUNDLE_CORPUS;
const folders =
  process.env.IMAGEBUNDLE_TEST_FOLDERS?.split(':') ??
  (corpus ? [corpus, join(corpus, '../cases')].filter(existsSync) : []);
const files = folders.flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.jpe?g$/i.test(name))
    .map((name) => [name, join(folder, name)]),
);

/** Positions, and how the blocks say that they are stored. */
const LAYOUT =
  /^(SourceFile|errors|warnings|System:|ExifTool:|Composite:|XMP-xmpNote:)|:((Current)?IPTCDigest|CodedCharacterSet|\w+RecordVersion|\w+Offsets?|OffsetSchema|\w+ImageStart|MPImage(Start|Length))$/;
const KEYWORDS =
  /:(Subject|\w*Keywords?\w*|HierarchicalSubject|WeightedFlatSubject|TagsList|CatalogSets|Categories)$/;
const NAMES = /:(RegionName|RegionPersonDisplayName|People|PersonInImageName)$/;

const TRANSFORMS = {
  'a set caption': {
    transform: () => ({ field: 'caption', operation: 'set', value: 'Gold in Łódź' }),
    aimsAt: (tag, was, { caption }) =>
      /:(Description(-.+)?|Caption-Abstract)$/.test(tag) ||
      (caption && /:ImageDescription/.test(tag)) ||
      (caption && plain(was).includes(plain(caption))),
    check: (tags) => expect(tags['XMP-dc:Description']).toEqual(['Gold in Łódź']),
  },
  'a set credit': {
    transform: () => ({ field: 'credit', operation: 'set', value: 'Example Wire' }),
    aimsAt: (tag) => /:Credit$/.test(tag),
    check: (tags) => expect(tags['IPTC:Credit']).toEqual(['Example Wire']),
  },
  'a removed keyword': {
    transform: ({ keywords = ['none'] }) => ({
      field: 'keywords',
      operation: 'remove',
      value: keywords.at(-1),
    }),
    aimsAt: (tag) => KEYWORDS.test(tag) || NAMES.test(tag),
    check(tags, { keywords = [] }) {
      const lists = Object.keys(tags).filter(
        (tag) => KEYWORDS.test(tag) && !/:XPSubject/.test(tag),
      );
      const names = lists.flatMap((tag) => tags[tag]).flatMap((text) => text.split(/[|/;<>]/));
      expect(names).not.toContain(keywords.at(-1));
    },
  },
  'an added keyword': {
    transform: () => ({ field: 'keywords', operation: 'add', value: 'added' }),
    aimsAt: (tag) => /:(Subject|(XP)?Keywords)$/.test(tag),
    check: (tags) => expect(tags['XMP-dc:Subject']).toContain('added'),
  },
  'a strip of gps and serial_numbers': {
    transform: () => ({ operation: 'strip', tags: ['gps', 'serial_numbers'] }),
    aimsAt: (tag) => /GPS|Serial(Number|No)?$|^XMP-drone-dji:.*itude/i.test(tag),
    check(tags) {
      const left = Object.keys(tags).filter((tag) =>
        /^(?!Composite).*(:GPS|SerialNumber$)/.test(tag),
      );
      expect(left.filter((tag) => /[1-9]/.test(tags[tag].join()))).toEqual([]);
    },
  },
};

const plain = (value) => String(value).replace(/\s+/g, ' ').trim();

if (files.length === 0) skipAloud('real pictures', 'IMAGEBUNDLE_CORPUS is not set');
else {
  const bench = workbench();

  /** Each tag with the values of all its copies. Previews and profiles are there as their bytes. */
  async function listing(bytes) {
    const readArgs = ['-G1:4', '-a', '-b', '-n', '-u', '-all', '-ICC_Profile', '-api', 'Struct=0'];
    const tags = {};
    const raw = await bench.exiftool.readRaw(bench.saved(bytes), { readArgs, useMWG: false });
    for (const [key, value] of Object.entries(raw)) {
      const tag = key.replace(/:(Copy\d+)?:/, ':').replace(/^IPTC\d+/, 'IPTC');
      const values = [...(tags[tag] ?? []), ...[value].flat().map(String)];
      tags[tag] = [...new Set(values.filter((text) => text.trim()))];
    }
    return tags;
  }

  describe.each(files)('%s', (_, path) => {
    const original = readFileSync(path);
    let before, metadata;
    beforeAll(async () => {
      [before, { metadata }] = await Promise.all([listing(original), bench.read(original)]);
    });

    test.each(Object.entries(TRANSFORMS))(
      'under %s',
      async (_name, { transform, aimsAt, check }) => {
        const { bytes = original } = await bench.transform(original, transform(metadata));
        const after = await listing(bytes);
        check(after, metadata);
        const fieldTexts = Object.values(metadata).flat().map(plain);
        // Every rewrite turns IIM into UTF-8, and copies what IIM had won into XMP.
        const isEveryRewrites = (tag) =>
          tag.startsWith('IPTC:')
            ? /[^ -~]/.test(before[tag]) && after[tag]?.length === before[tag].length
            : tag.startsWith('XMP-') &&
              before['Photoshop:IPTCDigest']?.length > 0 &&
              before['Photoshop:IPTCDigest'][0] !== before['File:CurrentIPTCDigest']?.[0] &&
              (tag.endsWith(':DateCreated') ||
                after[tag]?.every((text) => fieldTexts.some((each) => each.includes(plain(text)))));
        const changed = [...new Set([...Object.keys(before), ...Object.keys(after)])]
          .filter((tag) => JSON.stringify(before[tag] ?? []) !== JSON.stringify(after[tag] ?? []))
          .filter((tag) => !LAYOUT.test(tag) && !isEveryRewrites(tag))
          .filter((tag) => !aimsAt(tag, before[tag], metadata))
          .map((tag) =>
            [tag, before[tag], after[tag]].map((each) => String(each).slice(0, 80)).join(' | '),
          );
        expect(changed).toEqual([]);
      },
    );

    testWithExiv2('gives Exiv2 nothing new to complain of', async () => {
      const values = { rating: '4', byline: 'Ann Łee', usage_terms: 'None', keywords: ['ice'] };
      const { bytes } = await bench.transform(
        original,
        ...Object.entries(values).map(([field, value]) => ({ field, operation: 'set', value })),
        { operation: 'strip', tags: ['gps', 'serial_numbers'] },
      );
      const complaints = (picture) =>
        bench
          .exiv2(picture)
          .complaints.replace(/\S*[\d/]\S*/g, '')
          .split('\n');
      expect(complaints(original)).toEqual(expect.arrayContaining(complaints(bytes)));
    });
  });
}
