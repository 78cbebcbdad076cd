import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { FIELDS } from '../../../src/domain/fields/fields';
import { parseHeader } from '../../../src/jpeg/segments';
import { set, workbench } from './workbench';

const bench = workbench();
const options = { legacyCharset: 'cp1252' };

/** The others take only a date or a number. */
const FREE_TEXT = FIELDS.filter(
  ({ name, writable }) => writable && !['date_created', 'urgency', 'rating'].includes(name),
);
const AWKWARD = [...'\r\n\t &<>"\';,$\\{}=#\u0085\u00a0\u2028\ufeff\ufffd\u0301🏅', '&#10;', '; '];
/** XML cannot hold the other control characters, and space around a value is dropped on reading. */
const anyText = fc
  .string({
    unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 4 }), fc.constantFrom(...AWKWARD)),
    maxLength: 30,
  })
  .map((text) => text.replace(/[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu, '').trim())
  .filter(Boolean);
const anyValues = fc.record(
  Object.fromEntries(
    FREE_TEXT.map(({ name, type }) => [
      name,
      type === 'list' ? fc.uniqueArray(anyText, { minLength: 1, maxLength: 3 }) : anyText,
    ]),
  ),
);

const inEveryHome = () =>
  bench.picture({
    tags: {
      'EXIF:ImageDescription': 'Old caption',
      'EXIF:UserComment': 'Old caption',
      'EXIF:Artist': 'Ann Lee',
      'EXIF:XPAuthor': 'Ann Lee',
      'EXIF:GPSLatitude': '52',
      'IPTC:Caption-Abstract': 'Old caption',
      'IPTC:By-line': 'Ann Lee',
      'IPTC:Keywords': 'ice',
      'XMP-dc:Description': 'Old caption',
      'XMP-dc:Subject': 'ice',
    },
  });

test('any Unicode text written to any field reads back equal', async () => {
  const originals = [await drawPicture(), await inEveryHome()];
  await fc.assert(
    fc.asyncProperty(anyValues, fc.nat(1), async (values, which) => {
      const edits = Object.entries(values).map(([field, value]) => set(field, value));
      const { bytes } = await bench.rewrite(originals[which], edits);
      const { metadata, warnings } = await bench.read(bytes);
      expect(metadata).toMatchObject(values);
      expect(warnings).toEqual([]);
    }),
    { numRuns: 12, endOnFailure: true },
  );
}, 120_000);

test('a mutated header is read, and its rewrite is right or refused with a reason', async () => {
  const original = await inEveryHome();
  const mutation = fc.record({
    at: fc.noBias(fc.nat(parseHeader(original).end)),
    removed: fc.constantFrom(1, 1, 1, 0, 7),
    inserted: fc.oneof(fc.constantFrom(0, 0x1c, 0x3c, 0xff), fc.nat(255)),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 6 }), async (mutations) => {
      const bytes = mutations.reduce(
        (all, { at, removed, inserted }) =>
          Buffer.concat([all.subarray(0, at), Buffer.of(inserted), all.subarray(at + removed)]),
        original,
      );
      const source = bench.saved(bytes);
      const { unreadable, findings } = await bench.engine.inspect(source, options);
      if (Object.keys(unreadable).length > 0) expect(findings[0].severity).toBe('error');
      const target = `${source}.copy`;
      const refusal = await bench.engine
        .rewrite(source, target, [set('caption', 'New')], options)
        .then(
          () => undefined,
          (error) => error,
        );
      // A TypeError or RangeError would be a slip of ours, not a reason.
      if (refusal) expect(refusal.name).toBe('Error');
      else expect((await bench.read(readFileSync(target))).metadata.caption).toBe('New');
    }),
    { numRuns: 30, endOnFailure: true },
  );
}, 120_000);
