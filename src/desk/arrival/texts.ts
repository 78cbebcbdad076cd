import type { Comparison, Condition, Transform } from '../api/types';
import { comparesText, partsOf } from '../rules/edits';

export function comparisonsIn(condition: Condition | undefined): Comparison[] {
  if (!condition) return [];
  return 'field' in condition ? [condition] : partsOf(condition).flatMap(comparisonsIn);
}

/** The texts in which braces may be variables. In a pattern they never are. */
export function textsOfCondition(condition: Condition | undefined): string[] {
  return comparisonsIn(condition)
    .filter(({ operator }) => comparesText(operator) && operator !== 'regex')
    .flatMap(({ value }) => [value ?? []].flat().map(String));
}

export function textsOfTransform(transform: Transform): string[] {
  const values = 'value' in transform ? [transform.value].flat() : [];
  return [...values, ...textsOfCondition(transform.when)];
}
