import { quote } from '../../common/schema';
import type { Reading } from '../fields/types';
import { compileComparison, fieldsOf, isNegative } from './comparisons';
import { PictureValues } from './picture-values';
import type { Comparison, Condition } from './schema';
import { ignoresAccents, ignoresCase, leniencyOf, type Leniency } from './text';
import type { RulesVersion } from './variables';

/** True, false, or the unreadable field on which the answer depends. */
export type Verdict = boolean | { unreadable: string };
export type Test = (picture: PictureValues) => Verdict;

export interface Evaluation {
  /** `unknown` where the answer depends on a field that cannot be read. */
  outcome: 'holds' | 'fails' | 'unknown';
  /** The condition in words. */
  description: string;
  /** With `unknown`: the field, and what is wrong with it. */
  reason?: string;
}

const OPERATOR_WORDS: Record<Comparison['operator'], string> = {
  contains: 'contains',
  not_contains: 'does not contain',
  equals: 'is',
  not_equals: 'is not',
  starts_with: 'starts with',
  ends_with: 'ends with',
  regex: 'matches',
  exists: 'is present',
  not_exists: 'is absent',
  in: 'is one of',
  gte: 'is at least',
  lte: 'is at most',
  max_length: 'has a length of at most',
};

/** Descriptions are stored with every job, so long lists in them are cut short. */
const MOST_LISTED = 8;

/** Evaluates one checked condition. A runaway pattern throws `invalid`. */
export function evaluateCondition(
  condition: Condition,
  reading: Reading,
  version?: RulesVersion,
): Evaluation {
  const picture = new PictureValues(reading, version);
  const [verdict] = picture.stopwatch.map([compileCondition(condition)], (test) => test(picture));
  const description = describeCondition(condition);
  return typeof verdict === 'object'
    ? { outcome: 'unknown', description, reason: whyUnknown(verdict.unreadable, reading) }
    : { outcome: verdict ? 'holds' : 'fails', description };
}

export function whyUnknown(field: string, reading: Reading): string {
  return `${field} cannot be read: ${reading.unreadable[field] ?? ''}`;
}

/** `extra` is overlooked besides what each comparison asks for, to find near misses. */
export function compileCondition(condition: Condition, extra: Leniency = 'exact'): Test {
  if ('field' in condition) {
    // Leniency would make a `not_` comparison stricter.
    const added = isNegative(condition) ? 'exact' : extra;
    const check = compileComparison(
      condition,
      leniencyOf(
        condition.ignore_case === true || ignoresCase(added),
        condition.ignore_accents === true || ignoresAccents(added),
      ),
    );
    const fields = fieldsOf(condition);
    return (picture) => {
      for (const field of fields) {
        if (picture.reading.unreadable[field] !== undefined) return { unreadable: field };
      }
      return check(picture);
    };
  }

  const tests = partsOf(condition).map((part) => compileCondition(part, extra));
  const decisive = 'any' in condition;
  return (picture) => {
    let verdict: Verdict = !decisive;
    for (const test of tests) {
      const part = test(picture);
      if (part === decisive) return decisive;
      if (typeof verdict === 'boolean') verdict = part;
    }
    return verdict;
  };
}

function partsOf(group: Exclude<Condition, Comparison>): Condition[] {
  return 'all' in group ? group.all : group.any;
}

/** Every comparison in a condition, with its path below `path`. */
export function comparisonsIn(
  condition: Condition,
  path: PropertyKey[] = [],
): { comparison: Comparison; path: PropertyKey[] }[] {
  if ('field' in condition) return [{ comparison: condition, path }];
  const key = 'all' in condition ? 'all' : 'any';
  return partsOf(condition).flatMap((part, index) => comparisonsIn(part, [...path, key, index]));
}

/** Every field and address that a condition depends on. */
export function fieldsIn(condition: Condition): string[] {
  return comparisonsIn(condition).flatMap(({ comparison }) => fieldsOf(comparison));
}

export function describeCondition(condition: Condition): string {
  if ('field' in condition) return describeComparison(condition);
  const parts = partsOf(condition);
  return listed(parts, 'all' in condition ? ' and ' : ' or ', (part) =>
    'field' in part || parts.length === 1
      ? describeCondition(part)
      : `(${describeCondition(part)})`,
  );
}

function describeComparison(comparison: Comparison): string {
  const { field, operator, value, ignore_case = false, ignore_accents = false } = comparison;
  const words = `${field} ${OPERATOR_WORDS[operator]}`;
  if (operator === 'exists' || operator === 'not_exists') return words;
  const values = listed(Array.isArray(value) ? value : [value ?? ''], ', ', (item) =>
    typeof item === 'number' ? String(item) : quote(item),
  );
  const leniency = leniencyOf(ignore_case, ignore_accents);
  return `${words} ${values}${leniency === 'exact' ? '' : ` (ignoring ${leniency})`}`;
}

function listed<Item>(items: Item[], separator: string, describe: (item: Item) => string): string {
  const words = items.slice(0, MOST_LISTED).map(describe);
  if (items.length > words.length) words.push(`${items.length - words.length} more`);
  return words.join(separator);
}
