import { areIndependent, inRunOrder, wouldOvertake } from '../../domain/rules/run-order';
import type { Condition, Transform } from '../api/types';
import { itemsOfText, textOfItems } from './list-text';

export interface Line {
  /** Stays the same while lines come and go. */
  id: number;
  field: string;
  operation: 'fill' | 'set' | 'add';
  /** A line without any does nothing, and is not saved. */
  text: string;
  when?: Condition;
}

/** A bundle's arrival transforms, in the three parts in which they run. */
export interface ArrivalForm {
  lines: Line[];
  /** The fields whose codes are replaced. */
  codeFields: string[];
  /** What a line cannot express, kept as it was written. */
  steps: Transform[];
}

/** The names of the fields that hold several values. */
export type ListFields = ReadonlySet<string>;

/** These always have a line. */
export const USUAL_FIELDS = [
  'caption',
  'headline',
  'event',
  'keywords',
  'byline',
  'credit',
  'sublocation',
  'city',
  'country',
  'country_code',
  'copyright',
];

export function withNewLine(lines: Line[], field: string, lists: ListFields): Line[] {
  const id = Math.max(0, ...lines.map((line) => line.id)) + 1;
  // A camera may send keywords of its own, which should not keep out the match's.
  const operation = field === 'keywords' && lists.has(field) ? 'add' : 'fill';
  return [...lines, { id, field, operation, text: '' }];
}

/** Nothing unless the line would give this transform back. */
function lineOf(transform: Transform, id: number, lists: ListFields): Line | undefined {
  const { operation, when } = transform;
  if (operation !== 'fill' && operation !== 'set' && operation !== 'add') return undefined;
  const { field, value } = transform;
  const items = [value].flat();
  const text = textOfItems(items);
  const fits = lists.has(field)
    ? JSON.stringify(itemsOfText(text)) === JSON.stringify(items)
    : typeof value === 'string' && operation !== 'add';
  if (!fits || !text.trim()) return undefined;
  return { id, field, operation, text: lists.has(field) ? text : items.join(''), when };
}

/** A transform joins the plain part only if running there leaves its result the same. */
export function formOf(transforms: Transform[], lists: ListFields): ArrivalForm {
  const form: ArrivalForm = { lines: [], codeFields: [], steps: [] };
  const plain: Transform[] = [];
  for (const [index, transform] of transforms.entries()) {
    const line = lineOf(transform, index + 1, lists);
    const canBePlain =
      transform.operation !== 'strip' &&
      (line !== undefined || (transform.operation === 'expand_codes' && !transform.when)) &&
      !form.codeFields.includes(transform.field) &&
      !plain.some((earlier) => wouldOvertake(transform, earlier)) &&
      form.steps.every((step) => areIndependent(step, transform));
    if (!canBePlain) form.steps.push(transform);
    else {
      plain.push(transform);
      if (line) form.lines.push(line);
      else form.codeFields.push(transform.field);
    }
  }
  const lines = USUAL_FIELDS.filter(
    (field) => !form.lines.some((line) => line.field === field),
  ).reduce((all, field) => withNewLine(all, field, lists), form.lines);
  return { ...form, lines };
}

/** A template has no order of its own, so its caption may stand before the city that it names. */
export function formOfTemplate(transforms: Transform[], lists: ListFields): ArrivalForm {
  const ordered = inRunOrder(transforms.map((transform) => ({ transform })));
  return formOf(
    ordered.map(({ transform }) => transform),
    lists,
  );
}

export interface Placed {
  transform: Transform;
  /** The line that it came from, so that an error can be shown there. */
  lineId?: number;
}

export function placedTransformsOf(form: ArrivalForm, lists: ListFields): Placed[] {
  const lines = form.lines.flatMap(({ id, field, operation, text, when }): Placed[] => {
    const value = lists.has(field) ? itemsOfText(text) : text;
    if (!text.trim() || value.length === 0) return [];
    return [{ lineId: id, transform: { field, operation, value, ...(when && { when }) } }];
  });
  const codes = form.codeFields.map((field): Placed => ({
    transform: { field, operation: 'expand_codes' },
  }));
  return [...inRunOrder([...lines, ...codes]), ...form.steps.map((transform) => ({ transform }))];
}

export function transformsOf(form: ArrivalForm, lists: ListFields): Transform[] {
  return placedTransformsOf(form, lists).map(({ transform }) => transform);
}

/** The usual fields first, and the lines of one field in the order in which they run. */
export function inShownOrder(lines: Line[]): Line[] {
  const fields = [...new Set([...USUAL_FIELDS, ...lines.map(({ field }) => field)])];
  return fields.flatMap((field) => lines.filter((line) => line.field === field));
}
