import { invalid, type Issue } from '../../common/errors';
import { MOST_ISSUES } from '../../common/schema';
import { describeField, fieldNamed } from '../fields/fields';
import { formatProblem } from '../fields/formats';
import type { FieldValue, Metadata } from '../fields/types';
import { unwritable } from '../rules/problems';
import { canonical, itemsOf } from '../rules/text';
import { isListField, type Step } from '../rules/transforms';
import { fillItems, fillText, variablesIn } from '../rules/variables';
import { expandCodes, withMeant, type Codes } from './codes';
import type { GivenFields } from './schemas';
import { emptyWarnings } from './steps';

/** By field: what an editor has made it, over what the upload had there. Null is no value. */
export type Edits = Record<string, { value: FieldValue | null; over: FieldValue | null }>;

export type EditedFields = Record<string, FieldValue | null>;

/**
 * The values with their codes and variables expanded, or else `invalid` with the path of each bad one.
 * Variables see the picture with this edit's other values.
 */
export function checkEdit(
  given: GivenFields,
  metadata: Metadata,
  codes: Codes,
): { fields: EditedFields; warnings: string[] } {
  const fields: EditedFields = {};
  const issues: Issue[] = [];
  const warnings: string[] = [];
  const drawsOn = (field: string) => textsOf(given[field]).flatMap((text) => variablesIn(text, 2));
  const seen = new Map(Object.entries(metadata));
  const begun = new Set<string>();

  function check(field: string): void {
    if (begun.has(field) || !Object.hasOwn(given, field)) return;
    begun.add(field);
    drawsOn(field).forEach(check);
    const value = given[field];
    const refuse = (message: string, index?: number, choices?: string[]) => {
      const path = `fields.${field}${Array.isArray(value) && index !== undefined ? `[${index}]` : ''}`;
      issues.push({ path, message, ...(choices?.length && { choices }) });
    };
    const misfit = misfitOf(field, value);
    if (misfit !== undefined) {
      refuse(misfit);
      return;
    }

    const isList = isListField(field) || Array.isArray(value);
    const picture = { metadata: Object.fromEntries(seen) };
    const warn = (text: string) => warnings.push(...emptyWarnings(text, field, picture));
    const fill = (text: string) => fillText(text, picture.metadata, 2);
    const items = textsOf(value).flatMap((written, index) => {
      warn(written);
      return (isList ? fillItems(written, picture.metadata, 2) : [fill(written)]).map((filled) => {
        const { text, problems } = expandCodes(
          filled,
          withMeant(codes, [written], fill),
          fill,
          warn,
        );
        for (const { message, choices } of problems) refuse(message, index, choices);
        for (const [, message] of unwritable('', [text])) refuse(message, index);
        return text.trim();
      });
    });
    const distinct = [
      ...new Map(items.filter(Boolean).map((text) => [canonical(text), text])).values(),
    ];
    const problem = formatProblem(field, distinct);
    if (problem) refuse(problem);
    const { maxBytes = Infinity } = fieldNamed(field) ?? {};
    if (distinct.some((text) => Buffer.byteLength(text) > maxBytes)) {
      if (field === 'country_code')
        refuse('country_code must be two or three letters, such as NOR');
      else warnings.push(`IPTC keeps only the first ${maxBytes} bytes of ${field}. XMP keeps all.`);
    }
    const result = isList && distinct.length > 0 ? distinct : distinct[0];
    fields[field] = result ?? null;
    if (result === undefined) seen.delete(field);
    else seen.set(field, result);
  }

  Object.keys(given).forEach(check);
  if (issues.length > 0) throw invalid(issues.slice(0, MOST_ISSUES));
  return { fields, warnings: [...new Set(warnings)] };
}

function misfitOf(field: string, value: unknown): string | undefined {
  const info = describeField(field);
  if ('problem' in info) return info.problem;
  if (!info.writable) return `${field} is read-only`;
  return info.type === 'text' && Array.isArray(value)
    ? `expected text, got a list: ${field} is not a list field`
    : undefined;
}

function textsOf(value: GivenFields[string] | undefined): string[] {
  return [value ?? []].flat().map(String);
}

/** All edits so far, with these. `original` is the upload as it came. */
export function withFields(edits: Edits, fields: EditedFields, original: Metadata): Edits {
  const more = Object.entries(fields).map(
    ([field, value]) => [field, { value, over: original[field] ?? null }] as const,
  );
  // The latest run last, in case two of them name one tag in different ways.
  const earlier = Object.entries(edits).filter(([field]) => !Object.hasOwn(fields, field));
  return Object.fromEntries([...earlier, ...more]);
}

/** Those whose field a later upload leaves as the one before had it. */
export function keptIn(edits: Edits, original: Metadata): Edits {
  return Object.fromEntries(
    Object.entries(edits).filter(([field, { over }]) => isSameValue(over, original[field])),
  );
}

export function isSameValue(a: FieldValue | null = null, b: FieldValue | null = null): boolean {
  const [first, second] = [a, b].map((value) =>
    JSON.stringify(itemsOf(value ?? undefined).map(canonical)),
  );
  return first === second;
}

export function stepsOf(edits: Edits): Step[] {
  return Object.entries(edits).map(([field, { value }]) =>
    value === null
      ? { field, operation: 'clear' }
      : { field, operation: 'set', value, literal: true },
  );
}
