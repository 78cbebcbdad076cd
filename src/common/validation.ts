import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the closest of `known`, or nothing when none is close. */
export function didYouMean(given: string, known: readonly string[]): string {
  const typed = given.trim().toLowerCase().slice(0, 100);
  const [best] = known
    .map((name) => ({ name, edits: distance(typed, name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= Math.max(2, name.length / 3))
    .sort((a, b) => a.edits - b.edits);
  return best ? ` Did you mean "${best.name}"?` : '';
}

/** `['rules', 0, 'field']` as `rules[0].field`. */
export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((key, index) =>
      typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`,
    )
    .join('');
}
