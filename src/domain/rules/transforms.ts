import { AppError } from '../../common/errors';
import { describeField } from '../fields/fields';
import type { Edit, FieldEdit, FieldValue, Metadata, Reading } from '../fields/types';
import { whyUnknown } from './conditions';
import { Pattern } from './patterns/pattern';
import { Stopwatch } from './patterns/stopwatch';
import { parseTemplate } from './patterns/template';
import type { Transform } from './schema';
import { canonical, itemsOf, searchedText, withPlainSpacing } from './text';
import { fillItems, fillText, variablesIn, type RulesVersion } from './variables';

type FieldTransform = Exclude<Transform, { operation: 'strip' }>;
type Apply = FieldEdit['apply'];

/** Replacements that feed each other multiply a text's length, until memory runs out. */
const LONGEST_RESULT = 1_000_000;

const ADDITIONS: readonly Transform['operation'][] = ['prefix', 'suffix', 'add', 'fill'];

/** A transform with no `when` and no codes left to look up. If `literal`, its braces are text. */
export type Step = Transform & { literal?: true };

/** Checked steps as edits, with variables filled in. One on an unreadable field throws `invalid`. */
export function toEdits(steps: Step[], original: Reading): Edit[] {
  return steps.map((step): Edit => {
    if (step.operation === 'strip')
      return { kind: 'strip', tags: step.tags, except: step.except ?? [] };
    const { field, operation } = step;
    const apply = operationOf(step.literal ? step : withVariablesFilled(step, original, 1));
    return {
      kind: 'field',
      field,
      apply: (value) => withoutEmpty(apply(value)),
      reachesEveryCopy: !ADDITIONS.includes(operation),
    };
  });
}

/** The fields after these edits, as far as that can be told without the file. */
export function afterEdits(metadata: Metadata, edits: Edit[]): Metadata {
  const values = new Map<string, FieldValue | undefined>(Object.entries(metadata));
  for (const edit of edits) {
    if (edit.kind === 'field') values.set(edit.field, edit.apply(values.get(edit.field)));
    else for (const tag of edit.tags) if (!edit.except.includes(tag)) values.delete(tag);
  }
  return Object.fromEntries(
    [...values].filter((entry): entry is [string, FieldValue] => entry[1] !== undefined),
  );
}

export function variablesOf(transform: Transform, version?: RulesVersion): string[] {
  const values = 'value' in transform ? itemsOf(transform.value) : [];
  return values.flatMap((value) => variablesIn(value, version));
}

export function withVariablesFilled(
  transform: FieldTransform,
  reading: Reading,
  version: RulesVersion,
): FieldTransform & { literal: true } {
  if (!('value' in transform)) return { ...transform, literal: true };
  const { field, operation, value } = transform;
  const unreadable = variablesOf(transform, version).find((name) => name in reading.unreadable);
  if (unreadable !== undefined) {
    const reason = whyUnknown(unreadable, reading);
    throw new AppError('invalid', `The new ${field} needs {${unreadable}}, but ${reason}`);
  }
  const { metadata } = reading;
  if (transform.operation === 'prefix' || transform.operation === 'suffix')
    return { ...transform, value: fillText(transform.value, metadata, version), literal: true };
  const takesItems =
    operation === 'add' ||
    operation === 'remove' ||
    isListField(field) ||
    Array.isArray(metadata[field]);
  const filled =
    takesItems || Array.isArray(value)
      ? itemsOf(value).flatMap((item) => fillItems(item, metadata, version))
      : fillText(value, metadata, version);
  return { ...transform, value: filled, literal: true };
}

export function isListField(field: string): boolean {
  const info = describeField(field);
  return 'type' in info && info.type === 'list';
}

function operationOf(transform: FieldTransform): Apply {
  const { field } = transform;
  const isList = isListField(field);

  switch (transform.operation) {
    case 'set':
      return (old) => (Array.isArray(old) ? itemsOf(transform.value) : transform.value);
    case 'fill':
      return (old) => old ?? transform.value;
    case 'expand_codes':
      throw new Error('Codes are looked up before a transform is run');
    case 'prefix':
    case 'suffix': {
      const text = transform.value;
      const extend = (item: string): string =>
        joined(field, transform.operation === 'prefix' ? [text, item] : [item, text]);
      return (old) => (Array.isArray(old) || isList ? itemsOf(old).map(extend) : extend(old ?? ''));
    }
    case 'replace': {
      const find = transform.find.normalize('NFC');
      const replace = (text: string): string =>
        joined(field, replaced(text, find, transform.replacement));
      return (old) => rewritten(old, (items) => items.map(replace));
    }
    case 'regex_replace': {
      const pattern = new Pattern(transform.pattern);
      const template = parseTemplate(transform.replacement, pattern.groups);
      const replace = (text: string): string => joined(field, pattern.replaced(text, template));
      return (old) => rewritten(old, (items) => searchEach(items, pattern, replace));
    }
    case 'remove': {
      const unwanted = new Set(itemsOf(transform.value).map(canonical));
      return (old) => without(old, (items) => items.map((item) => unwanted.has(item)));
    }
    case 'remove_pattern': {
      const pattern = new Pattern(transform.pattern);
      return (old) =>
        without(old, (items) => searchEach(items, pattern, (item) => pattern.isIn(item)));
    }
    case 'add':
      return (old) => withAdded(old, itemsOf(transform.value));
    case 'clear':
      return () => undefined;
  }
}

function* replaced(written: string, find: string, replacement: string): Generator<string> {
  const wanted = withPlainSpacing(find);
  // Whoever looks for nothing but a no-break space or a CR does not mean every space or line end.
  if (wanted !== find && !find.trim()) {
    yield* written.split(find).flatMap((part, index) => (index ? [replacement, part] : part));
    return;
  }
  const searched = searchedText(written);
  let at = 0;
  for (const [index, part] of searched.text.split(wanted).entries()) {
    if (index > 0) yield replacement;
    yield searched.slice(at, at + part.length);
    at += part.length + wanted.length;
  }
}

function searchEach<Result>(
  items: string[],
  pattern: Pattern,
  search: (item: string) => Result,
): Result[] {
  const stopwatch = new Stopwatch();
  return stopwatch.map(items, (item) => stopwatch.time(pattern, item, () => search(item)));
}

/** Rewrites items in NFC. One that is not affected keeps its own form, so that it is no change. */
function rewritten(
  old: FieldValue | undefined,
  rewrite: (items: string[]) => string[],
): FieldValue | undefined {
  const items = itemsOf(old);
  const composed = items.map((item) => item.normalize('NFC'));
  const results = rewrite(composed).map((result, index) =>
    result === composed[index] ? (items[index] ?? result) : result,
  );
  return Array.isArray(old) ? results : results[0];
}

function without(
  old: FieldValue | undefined,
  areUnwanted: (items: string[]) => boolean[],
): FieldValue | undefined {
  const items = itemsOf(old);
  const unwanted = areUnwanted(items.map(canonical));
  return unwanted.includes(true) ? items.filter((_, index) => !unwanted[index]) : old;
}

function withAdded(old: FieldValue | undefined, wanted: string[]): FieldValue | undefined {
  const present = new Set(itemsOf(old).map(canonical));
  const added = [...new Set(wanted.map(canonical))].filter((item) => item && !present.has(item));
  return added.length ? [...itemsOf(old), ...added] : old;
}

function withoutEmpty(value: FieldValue | undefined): FieldValue | undefined {
  const items = itemsOf(value).filter((item) => item.trim());
  if (!items.length) return undefined;
  return Array.isArray(value) ? items : value;
}

function joined(field: string, pieces: Iterable<string>): string {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length > LONGEST_RESULT) {
      throw new AppError('invalid', `The new ${field} would be over ${LONGEST_RESULT} characters.`);
    }
  }
  return text;
}
