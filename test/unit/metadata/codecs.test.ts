import fc from 'fast-check';
import { cutToBytes } from '../../../src/metadata/charsets';
import { fromIimDate, toIimDate } from '../../../src/domain/fields/dates';
import { IimBlock } from '../../../src/metadata/iim/block';
import {
  newResource,
  parseResourceLists,
  photoshopSegments,
} from '../../../src/metadata/iim/photoshop';
import { carrierOf, parseHeader } from '../../../src/jpeg/segments';

const anyText = fc.string({ unit: 'grapheme' });
const anyBytes = fc.uint8Array({ maxLength: 80 }).map((bytes) => Buffer.from(bytes));

test('a cut keeps as many whole characters as fit', () => {
  fc.assert(
    fc.property(anyText, fc.nat(40), (text, limit) => {
      const cut = cutToBytes(text, limit);
      const [next] = text.slice(cut.length);
      expect(text.startsWith(cut) && cut.isWellFormed()).toBe(true);
      expect(Buffer.byteLength(cut)).toBeLessThanOrEqual(limit);
      if (next) expect(Buffer.byteLength(cut + next)).toBeGreaterThan(limit);
    }),
  );
});

test('IIM gives back the text that was set', () => {
  fc.assert(
    fc.property(
      anyText.map((text) => `[${text}]`),
      (caption) => {
        const block = new IimBlock(Buffer.alloc(0), 'cp1252');
        block.set('2:120', [caption]);
        expect(new IimBlock(block.encode(), 'cp1251').get('2:120')).toEqual([caption]);
      },
    ),
  );
});

test('resources and segments come back as they were written, whatever their size', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(90_000), { maxLength: 3 }), (sizes) => {
      const resources = sizes.map((size, index) =>
        newResource(2000 + index, Buffer.alloc(size, 7)),
      );
      const { segments, state } = parseHeader(carrierOf(photoshopSegments(resources)));
      const found = parseResourceLists(segments).flatMap((list) => list.resources);
      expect(state).toBe('whole');
      expect(found.map(({ id, data }) => [id, data.length])).toEqual(
        sizes.map((size, index) => [2000 + index, size]),
      );
    }),
  );
});

test('no bytes make a parser throw', () => {
  fc.assert(
    fc.property(anyBytes, (bytes) => {
      const after = (lead) => Buffer.concat([Buffer.from(lead, 'latin1'), bytes]);
      expect(() => {
        parseHeader(after('\xff\xd8\xff'));
        parseResourceLists([{ marker: 0xed, data: after('Photoshop 3.0\x008BIM') }]);
        new IimBlock(after('\x1c\x02'), 'cp1252').encode();
      }).not.toThrow();
    }),
  );
});

test.each(['2026', '2026-02', '2026-02-14', '2026-02-14T18:30:05', '2026-02-14T18:30:05-05:00'])(
  '%s survives IIM',
  (iso) => {
    const { date, time } = toIimDate(iso);
    expect(fromIimDate(date, time)).toBe(iso);
  },
);
