import type { z } from 'zod';
import type { Issue } from './errors';
import { didYouMean, formatPath } from './validation';

type ZodIssue = z.core.$ZodIssue;
/** The keys that each object does take, by its issue's list of unknown keys. */
export type KnownKeys = Map<readonly string[], string[]>;

/** A body of 1 MB can hold a hundred thousand mistakes; nobody reads that far. */
export const MOST_ISSUES = 100;

const SECRET_NAME = /password|passphrase|secret|token|key$/i;

const TYPE_WORDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

/** Text in quotes for a message, cut short if it is long. */
export function quote(text: string, longest = 60): string {
  return `"${text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text}"`;
}

/** What zod found, in words for the person who sent it. */
export function explainAll(
  issues: ZodIssue[],
  prefix: PropertyKey[],
  knownKeys: KnownKeys,
): Issue[] {
  return issues
    .slice(0, MOST_ISSUES)
    .flatMap((issue) => explain(issue, [...prefix, ...issue.path], knownKeys))
    .slice(0, MOST_ISSUES);
}

function explain(issue: ZodIssue, path: PropertyKey[], knownKeys: KnownKeys): Issue[] {
  if (issue.code === 'unrecognized_keys') {
    const known = knownKeys.get(issue.keys) ?? [];
    const all = known.length ? ` The keys are ${known.join(', ')}.` : '';
    return issue.keys.slice(0, MOST_ISSUES).map((key) => ({
      path: formatPath([...path, key]),
      message: `is not a known key.${didYouMean(key, known) || all}`,
    }));
  }
  if (issue.code === 'invalid_key') return explainAll(issue.issues, path, knownKeys);
  if (issue.code === 'invalid_union' && !issue.message) {
    const meant = likeliestBranch(issue.errors);
    if (meant) return explainAll(meant, path, knownKeys);
  }
  const secret = path.some((key) => SECRET_NAME.test(String(key)));
  return [{ path: formatPath(path), message: issue.message || wording(issue, secret) }];
}

/** Of the alternatives that take this type of value, the one that knows most of its keys, or gets furthest. */
function likeliestBranch(branches: ZodIssue[][]): ZodIssue[] | undefined {
  const unknownKeys = (branch: ZodIssue[]): number =>
    branch.flatMap((issue) =>
      issue.code === 'unrecognized_keys' && !issue.path.length ? issue.keys : [],
    ).length;
  const depth = (branch: ZodIssue[]): number => branch[0]?.path.length ?? 0;
  return branches
    .filter((branch) => !branch.some((issue) => expectedInstead(issue).length))
    .sort((a, b) => unknownKeys(a) - unknownKeys(b) || depth(b) - depth(a))[0];
}

/** What a value should have been, where it is of the wrong type altogether. */
function expectedInstead(issue: ZodIssue): string[] {
  if (issue.path.length) return [];
  if (issue.code === 'invalid_type') return [TYPE_WORDS[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map((value) => shown(value, false));
  if (issue.code !== 'invalid_union' || likeliestBranch(issue.errors)) return [];
  return issue.errors.flat().flatMap(expectedInstead);
}

function wording(issue: ZodIssue, secret: boolean): string {
  const mismatch = (expected: string[], given: unknown): string =>
    given === undefined
      ? 'is required'
      : `expected ${oneOf(expected)}, got ${shown(given, secret)}`;
  const choice = (options: readonly unknown[], given: unknown): string => {
    const expected = options.map((option) => shown(option, false));
    if (given === undefined) return `is required: ${oneOf(expected)}`;
    const hint = typeof given === 'string' ? didYouMean(given, options.filter(isText)) : '';
    return mismatch(expected, given) + (hint && `.${hint}`);
  };

  switch (issue.code) {
    case 'invalid_type':
      return mismatch([TYPE_WORDS[issue.expected] ?? issue.expected], issue.input);
    case 'invalid_value':
      return choice(issue.values, issue.input);
    case 'invalid_union':
      if (issue.discriminator !== undefined && 'options' in issue) {
        return choice(issue.options ?? [], Reflect.get(Object(issue.input), issue.discriminator));
      }
      return mismatch(issue.errors.flat().flatMap(expectedInstead), issue.input);
    case 'too_small':
      if (issue.minimum === 1 && hasLength(issue.input)) return 'must not be empty';
      return bound(
        issue.inclusive === false ? 'more than' : 'at least',
        issue.minimum,
        issue.input,
      );
    case 'too_big':
      return bound(issue.inclusive === false ? 'less than' : 'at most', issue.maximum, issue.input);
    case 'invalid_format':
      return mismatch(
        [
          issue.format === 'regex'
            ? `text that matches ${issue.pattern}`
            : `a valid ${issue.format}`,
        ],
        issue.input,
      );
    case 'not_multiple_of':
      return mismatch([`a multiple of ${issue.divisor}`], issue.input);
    default:
      return 'is not valid';
  }
}

function bound(relation: string, limit: number | bigint, given: unknown): string {
  if (!hasLength(given)) return `must be ${relation} ${limit}, got ${shown(given, false)}`;
  const unit = isText(given) ? 'characters' : 'items';
  return `must have ${relation} ${limit} ${unit}, got ${given.length}`;
}

function shown(value: unknown, secret: boolean): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'a list';
  if (isText(value)) return secret ? 'other text' : quote(value);
  if (typeof value === 'boolean' || (typeof value === 'number' && !secret)) return String(value);
  return TYPE_WORDS[typeof value] ?? typeof value;
}

function oneOf(alternatives: string[]): string {
  const distinct = [...new Set(alternatives)];
  const last = distinct.pop() ?? 'another value';
  return distinct.length ? `${distinct.join(', ')} or ${last}` : last;
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function hasLength(value: unknown): value is string | unknown[] {
  return isText(value) || Array.isArray(value);
}
