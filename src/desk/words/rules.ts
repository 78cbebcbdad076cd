import type { Comparison, Transform } from '../api/types';
import { fieldLabel } from './format';

export const OPERATORS: Record<Comparison['operator'], string> = {
  contains: 'contains',
  not_contains: 'does not contain',
  equals: 'is exactly',
  not_equals: 'is not',
  starts_with: 'starts with',
  ends_with: 'ends with',
  in: 'is one of',
  regex: 'matches the pattern',
  exists: 'is filled in',
  not_exists: 'is empty',
  gte: 'is at least',
  lte: 'is at most',
  max_length: 'is no longer than',
};

export const OPERATIONS: Record<Transform['operation'], string> = {
  replace: 'Replace text',
  regex_replace: 'Replace a pattern',
  prefix: 'Put text before',
  suffix: 'Put text after',
  set: 'Set to',
  fill: 'Fill in if empty',
  expand_codes: 'Replace its codes',
  clear: 'Clear the field',
  add: 'Add to the list',
  remove: 'Remove from the list',
  remove_pattern: 'Remove items that match',
  strip: 'Strip tags',
};

const LABELS = new Map([...Object.entries(OPERATORS), ...Object.entries(OPERATIONS)]);

/** A summary is no place for a squad of 200 names. */
const MOST_QUOTED = 8;

export function quoted(values: (string | number)[]): string {
  const shown = values
    .slice(0, MOST_QUOTED)
    .map((value) => `“${value}”`)
    .join(', ');
  return values.length > MOST_QUOTED ? `${shown} and ${values.length - MOST_QUOTED} more` : shown;
}

/** A field's label in the middle of a sentence. */
export function fieldInWords(name: string): string {
  return name.includes(':') ? name : fieldLabel(name).replace(/^./, (first) => first.toLowerCase());
}

/** In quotes or braces, `byline` is something that the user types, so there it stays. */
export function withPhotographer(message: string): string {
  return message.replace(/"[^"]*"|\{[^}]*\}|\bbyline(?:_title)?\b/g, (word) =>
    word.startsWith('byline') ? fieldInWords(word) : word,
  );
}

/** The API names tests and actions as JSON does; in a form they go by their labels. */
export function inFormWords(message: string): string {
  return withPhotographer(message).replace(
    /^(\w+)(?= works| takes)|(?<=[Uu]se |" or )"(\w+)"/g,
    (whole, first?: string, advised?: string) => {
      const label = LABELS.get(first ?? advised ?? '');
      return label ? `“${label}”` : whole;
    },
  );
}
