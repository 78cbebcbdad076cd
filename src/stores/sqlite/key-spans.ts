import type { Database } from 'better-sqlite3';
import type { DocumentQuery } from '../document-store';

interface KeyRange {
  from: number;
  to: number;
}

type Bounds = Pick<DocumentQuery, 'above' | 'below'>;

/** A run of row keys, and bounds on the orders of a collection's documents among them. */
interface KeySpan {
  firstKey: number;
  lastKey: number;
  lowest: string;
  highest: string;
}

export const ALL_KEYS: KeyRange = { from: 0, to: Number.MAX_SAFE_INTEGER };
const KEYS_PER_SPAN = 128;

/**
 * The text index is in key order, which is only roughly that of the documents. This gives a function
 * that tells in which part of a range of keys, if any, an order between two bounds can lie. Its
 * spans may be wider than the truth, and are never narrower.
 *
 * A collection's spans are read when first asked for, in one pass over its order index. Triggers
 * of this connection alone then keep them up; a write by any other has them read again.
 */
export function keyNarrower(
  database: Database,
): (collection: string, range: KeyRange, bounds: Bounds) => KeyRange | undefined {
  const collections = new Map<string, Map<number, KeySpan>>();
  let knownVersion: unknown;

  database.function('note_order', (collection: string, key: number, order: string) => {
    const spans = collections.get(collection);
    if (spans) widen(spans, key, order);
    return null;
  });
  const note = 'BEGIN SELECT note_order(new.collection, new.key, new.ord); END';
  database.exec(`
    CREATE TEMP TRIGGER note_added AFTER INSERT ON documents ${note};
    CREATE TEMP TRIGGER note_moved AFTER UPDATE OF ord ON documents ${note}`);
  const version = database.prepare('PRAGMA data_version').pluck();
  const stored = database.prepare<[string], { key: number; lowest: string; highest: string }>(
    `SELECT key, min(ord) AS lowest, max(ord) AS highest FROM documents
     WHERE collection = ? GROUP BY key / ${KEYS_PER_SPAN}`,
  );

  function read(collection: string): Map<number, KeySpan> {
    const spans = new Map<number, KeySpan>();
    for (const { key, lowest, highest } of stored.all(collection)) {
      widen(spans, key, lowest);
      widen(spans, key, highest);
    }
    collections.set(collection, spans);
    return spans;
  }

  return (collection, range, bounds) => {
    if ((bounds.above ?? bounds.below) === undefined) return range;
    const current = version.get();
    if (current !== knownVersion) collections.clear();
    knownVersion = current;
    return narrowed(range, (collections.get(collection) ?? read(collection)).values(), bounds);
  };
}

function widen(spans: Map<number, KeySpan>, key: number, order: string): void {
  const firstKey = key - (key % KEYS_PER_SPAN);
  const { lowest = order, highest = order } = spans.get(firstKey) ?? {};
  spans.set(firstKey, {
    firstKey,
    lastKey: firstKey + KEYS_PER_SPAN - 1,
    lowest: order < lowest ? order : lowest,
    highest: order > highest ? order : highest,
  });
}

function narrowed(
  range: KeyRange,
  spans: Iterable<KeySpan>,
  { above, below }: Bounds,
): KeyRange | undefined {
  let from = Infinity;
  let to = -Infinity;
  for (const { firstKey, lastKey, lowest, highest } of spans) {
    if (lastKey < range.from || firstKey > range.to) continue;
    if ((above !== undefined && highest <= above) || (below !== undefined && lowest >= below))
      continue;
    from = Math.min(from, Math.max(firstKey, range.from));
    to = Math.max(to, Math.min(lastKey, range.to));
  }
  return from <= to ? { from, to } : undefined;
}
