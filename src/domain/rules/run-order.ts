import type { Condition, Transform } from './schema';
import { itemsOf } from './text';
import { variablesIn } from './variables';

const fieldOf = (transform: Transform): string => ('field' in transform ? transform.field : '');

/** The fields that a condition tests, and those that the variables of its values draw on. */
function fieldsSeenBy(condition: Condition | undefined): string[] {
  if (!condition) return [];
  if (!('field' in condition))
    return ('all' in condition ? condition.all : condition.any).flatMap(fieldsSeenBy);
  return [condition.field, ...variablesIn(String(condition.value ?? ''), 2)];
}

/** Whether a variable or the condition of `reader` looks at the field that `writer` changes. */
function reads(reader: Transform, writer: Transform): boolean {
  const texts = 'value' in reader ? itemsOf(reader.value) : [];
  return [...texts.flatMap((text) => variablesIn(text, 2)), ...fieldsSeenBy(reader.when)].includes(
    fieldOf(writer),
  );
}

/** Whether the two give the same picture in either order. A strip may reach any field. */
export function areIndependent(a: Transform, b: Transform): boolean {
  if (a.operation === 'strip' || b.operation === 'strip') return false;
  return a.field !== b.field && !reads(a, b) && !reads(b, a);
}

/** Whether `inRunOrder` would put `later` before `earlier`. */
export function wouldOvertake(later: Transform, earlier: Transform): boolean {
  return fieldOf(later) !== fieldOf(earlier) && reads(earlier, later);
}

/**
 * A caption that has `{city}` in it must run after the city is filled in. Otherwise the order stays,
 * also among those that wait for each other.
 */
export function inRunOrder<Item extends { transform: Transform }>(items: Item[]): Item[] {
  const pending = [...items];
  const isReady = ({ transform }: Item, place: number): boolean =>
    pending.every(({ transform: other }, index) =>
      fieldOf(other) === fieldOf(transform) ? index >= place : !reads(transform, other),
    );
  return items.flatMap(() => pending.splice(Math.max(pending.findIndex(isReady), 0), 1));
}
