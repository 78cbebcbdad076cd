import { describeField, stripTagProblem } from '../fields/fields';
import { quote } from '../../common/schema';
import { valuesOf } from './comparisons';
import { Pattern } from './patterns/pattern';
import { PatternError } from './patterns/syntax';
import { parseTemplate } from './patterns/template';
import { scaleFor } from './quantities';
import type { Comparison, Transform } from './schema';
import { itemsOf, type Leniency, leniencyOf } from './text';

/** A mistake that the shape of the JSON does not show, at a path below the filter or transform. */
export type Problem = [path: PropertyKey[], message: string];

const LIST_OPERATIONS: readonly Transform['operation'][] = ['add', 'remove', 'remove_pattern'];

/** What XMP, being XML, cannot hold: most control characters, and halves of characters. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function* comparisonProblems(
  comparison: Comparison,
  longestPattern: number,
): Generator<Problem> {
  const info = describeField(comparison.field);
  if ('problem' in info) yield [['field'], info.problem];
  const problem = valueProblem(comparison, longestPattern);
  if (problem) yield [['value'], problem];
}

function valueProblem(comparison: Comparison, longestPattern: number): string | undefined {
  const { operator, value, ignore_case = false } = comparison;
  if (operator === 'exists' || operator === 'not_exists') return undefined;
  if (value === undefined || value === null) return `is required for ${operator}`;
  if (Array.isArray(value)) {
    if (operator !== 'in') return `${operator} takes one value. For a list, use "in" or "any".`;
    if (!value.length) return 'must not be empty';
  } else if (operator === 'in') {
    return 'in takes a list, such as ["NED", "BEL"]';
  } else if (operator === 'gte' || operator === 'lte') {
    return scaleFor(value)
      ? undefined
      : `${operator} takes a number or a date such as "2026-02-14", got ${quote(String(value))}`;
  } else if (operator === 'max_length') {
    return /^\d+$/.test(String(value))
      ? undefined
      : `max_length takes a whole number, got ${quote(String(value))}`;
  } else if (operator === 'regex' && value !== '') {
    const pattern = compiled(String(value), longestPattern, leniencyOf(ignore_case, false));
    return typeof pattern === 'string' ? pattern : undefined;
  }
  return valuesOf(comparison).every((text) => text.trim())
    ? undefined
    : 'must not be empty. To test for an empty field, use "exists" or "not_exists".';
}

export function* transformProblems(
  transform: Transform,
  longestPattern: number,
): Generator<Problem> {
  if (transform.operation === 'strip') {
    for (const key of ['tags', 'except'] as const) {
      for (const [index, tag] of (transform[key] ?? []).entries()) {
        const problem = stripTagProblem(tag);
        if (problem) yield [[key, index], problem];
      }
    }
    return;
  }

  const { field, operation } = transform;
  const info = describeField(field);
  if ('problem' in info) yield [['field'], info.problem];
  else if (!info.writable) yield [['field'], `${field} is read-only`];
  else if (info.type === 'text' && LIST_OPERATIONS.includes(operation)) {
    const instead = operation === 'add' ? '"prefix" or "suffix"' : '"replace" or "regex_replace"';
    yield [['operation'], `${operation} works on lists, and ${field} is text. Use ${instead}.`];
  } else if (
    info.type === 'text' &&
    (operation === 'set' || operation === 'fill') &&
    Array.isArray(transform.value)
  ) {
    yield [['value'], `expected text, got a list: ${field} is not a list field`];
  }

  if ('value' in transform) yield* unwritable('value', itemsOf(transform.value));
  if (operation === 'replace') yield* unwritable('replacement', [transform.replacement]);
  if (!('pattern' in transform)) return;
  const pattern = compiled(transform.pattern, longestPattern, 'exact');
  if (typeof pattern === 'string') yield [['pattern'], pattern];
  else if ('replacement' in transform) {
    const template = orProblem('replacement', () =>
      parseTemplate(transform.replacement, pattern.groups),
    );
    if (typeof template === 'string') yield [['replacement'], template];
    else yield* unwritable('replacement', template.map(String));
  }
}

export function* unwritable(key: string, texts: string[]): Generator<Problem> {
  const code = UNWRITABLE.exec(texts.join(' '))?.[0].charCodeAt(0);
  if (code === undefined) return;
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  yield [[key], `has the character ${name}, which metadata cannot hold`];
}

function compiled(source: string, longest: number, leniency: Leniency): Pattern | string {
  const { length } = Array.from(source);
  if (length > longest) return `a pattern may have at most ${longest} characters, got ${length}`;
  return orProblem('pattern', () => new Pattern(source, leniency));
}

function orProblem<Parsed>(kind: string, parse: () => Parsed): Parsed | string {
  try {
    return parse();
  } catch (error) {
    if (error instanceof PatternError) return `is not a valid ${kind}: ${error.message}`;
    throw error;
  }
}
