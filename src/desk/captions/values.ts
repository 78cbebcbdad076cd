import type { Job, MetadataField } from '../api/types';

export type Metadata = Job['metadata'];
/** A field as the form holds it. A list ends with what is being typed, which may be nothing. */
export type Value = string | string[];
export type Values = Record<string, Value>;
/** As the API takes an edit. Null removes a field. */
export type Changes = Record<string, Value | null>;

export const PEOPLE = 'persons_shown';
export const MAIN_FIELDS = ['caption', PEOPLE, 'headline', 'keywords', 'rating'];
/** What belongs to one frame, and so is not copied to the next. */
const OWN_FIELDS = ['rating', 'label', 'date_created'];

export function itemsOf(value: Value | null | undefined): string[] {
  const items = [value ?? []].flat().map((item) => item.trim());
  return [...new Set(items)].filter(Boolean);
}

export function isSame(a: Value | null | undefined, b: Value | null | undefined): boolean {
  return JSON.stringify(itemsOf(a)) === JSON.stringify(itemsOf(b));
}

export function formValueOf(saved: Value | undefined, isList: boolean): Value {
  return isList ? [...itemsOf(saved), ''] : [saved ?? []].flat().join(', ');
}

/** Only the fields that differ, so that an edit leaves the others to the arrival transforms. */
export function changesOf(values: Values, saved: Metadata): Changes {
  const changes: Changes = {};
  for (const [name, value] of Object.entries(values)) {
    if (isSame(value, saved[name])) continue;
    const items = itemsOf(value);
    changes[name] = items.length === 0 ? null : Array.isArray(value) ? items : value.trim();
  }
  return changes;
}

/** For one of several pictures: an empty box changes nothing, and a list is added to. */
export function additionsOf(values: Values, saved: Metadata): Changes {
  const filled = Object.entries(values)
    .filter(([, value]) => itemsOf(value).length > 0)
    .map(([name, value]): [string, Value] => [
      name,
      Array.isArray(value) ? [...itemsOf(saved[name]), ...value] : value,
    ]);
  return changesOf(Object.fromEntries(filled), saved);
}

export function differingFields(before: Metadata, after: Metadata): string[] {
  return Object.keys({ ...before, ...after }).filter((name) => !isSame(before[name], after[name]));
}

/**
 * What the next picture may take over: the main fields, and any other that was edited. An edit
 * that left the caption alone is copied by itself, as the next picture has a caption of its own too.
 */
export function copyOf(values: Values, saved: Metadata): Values {
  const edited = Object.keys(changesOf(values, saved)).filter((name) => !OWN_FIELDS.includes(name));
  const isWhole = edited.length === 0 || edited.includes('caption');
  const names = new Set([...(isWhole ? MAIN_FIELDS : []), ...edited]);
  const copy: Values = {};
  for (const name of names) {
    const value = values[name] ?? saved[name];
    if (!OWN_FIELDS.includes(name) && itemsOf(value).length > 0)
      copy[name] = formValueOf(value, Array.isArray(value));
  }
  return copy;
}

/** The field of `fields.persons_shown[0]`. */
export function fieldAt(path: string): string | undefined {
  return /^fields\.(.+?)(?:\[\d+\])?$/.exec(path)?.[1];
}

/** The server takes a longer value, and cuts only IIM's copy of it. */
export function lengthNote(value: Value, field: MetadataField | undefined): string | undefined {
  const most = field?.max_bytes;
  if (!most || field.name === 'date_created') return undefined;
  const bytes = Math.max(0, ...itemsOf(value).map((item) => new TextEncoder().encode(item).length));
  if (bytes <= most) return undefined;
  return `Too long by ${bytes - most}: agencies that read IIM get only the first ${most} bytes.`;
}
