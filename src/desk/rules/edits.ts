import type { Comparison, Condition, RulesDocument, Transform } from '../api/types';

/** A name in capitals or without its accents is still that name. */
export const LENIENT = { ignore_case: true, ignore_accents: true };

export const NEW_CONDITION: Comparison = {
  field: 'persons_shown',
  operator: 'contains',
  value: '',
  ...LENIENT,
};

export const NEW_REQUIREMENT: Comparison = { field: 'caption', operator: 'exists', ...LENIENT };

export type Match = 'one' | 'all' | 'any';

export function matchOf(condition: Condition): Match {
  return 'field' in condition ? 'one' : 'all' in condition ? 'all' : 'any';
}

export function partsOf(condition: Condition): Condition[] {
  return 'field' in condition ? [condition] : 'all' in condition ? condition.all : condition.any;
}

export function takesNoValue(operator: Comparison['operator']): boolean {
  return operator === 'exists' || operator === 'not_exists';
}

function measures(operator: Comparison['operator']): boolean {
  return operator === 'gte' || operator === 'lte' || operator === 'max_length';
}

export function comparesText(operator: Comparison['operator']): boolean {
  return !takesNoValue(operator) && !measures(operator);
}

/** Numbers and dates have no case, and a test that turns from them to text is a new one. */
function withLeniencyFor(comparison: Comparison, operator: Comparison['operator']): Comparison {
  if (measures(operator) === measures(comparison.operator)) return comparison;
  const { ignore_case: _case, ignore_accents: _accents, ...strict } = comparison;
  return measures(operator) ? strict : { ...strict, ...LENIENT };
}

/** Several values are kept even where the operator takes one: the server then says so. */
export function withOperator(before: Comparison, operator: Comparison['operator']): Comparison {
  const comparison = withLeniencyFor(before, operator);
  const { value } = comparison;
  if (operator === 'in') return { ...comparison, operator, value: [value ?? ''].flat() };
  if (Array.isArray(value) && value.length <= 1)
    return { ...comparison, operator, value: value[0] ?? '' };
  return { ...comparison, operator };
}

export const NEW_TRANSFORM: Transform = {
  field: 'caption',
  operation: 'replace',
  find: '',
  replacement: '',
};

export function withWhen(transform: Transform, when: Condition | undefined): Transform {
  const { when: _replaced, ...always } = transform;
  return when ? { ...always, when } : always;
}

/** Carries over the condition, and whatever else the new operation has a place for. */
export function withOperation(transform: Transform, operation: Transform['operation']): Transform {
  return withWhen(asOperation(transform, operation), transform.when);
}

function asOperation(transform: Transform, operation: Transform['operation']): Transform {
  const field = 'field' in transform ? transform.field : 'caption';
  const sought =
    'find' in transform ? transform.find : 'pattern' in transform ? transform.pattern : '';
  const replacement = 'replacement' in transform ? transform.replacement : '';
  const value = 'value' in transform ? transform.value : '';
  switch (operation) {
    case 'set':
    case 'fill':
    case 'add':
    case 'remove':
      return { field, operation, value };
    case 'prefix':
    case 'suffix':
      return { field, operation, value: [value].flat().join(', ') };
    case 'replace':
      return { field, operation, find: sought, replacement };
    case 'regex_replace':
      return { field, operation, pattern: sought, replacement };
    case 'remove_pattern':
      return { field, operation, pattern: sought };
    case 'clear':
    case 'expand_codes':
      return { field, operation };
    case 'strip':
      return { operation, tags: ['gps'] };
  }
}

export function withTransforms(
  rules: RulesDocument,
  destinationId: string,
  transforms: Transform[],
): RulesDocument {
  const { [destinationId]: _replaced, ...others } = rules.destination_transforms ?? {};
  const own = transforms.length > 0 ? { [destinationId]: transforms } : {};
  return { ...rules, destination_transforms: { ...others, ...own } };
}

/** The ids that some rule sends to. */
export function destinationsUsed({ rules }: RulesDocument): Set<number> {
  return new Set(
    rules.flatMap((rule) =>
      rule.type === 'distribute_all'
        ? rule.destination_ids
        : rule.filters.flatMap((filter) => filter.destination_ids),
    ),
  );
}

export function withEveryPictureTo(document: RulesDocument, id: number): RulesDocument {
  const index = document.rules.findIndex(({ type }) => type === 'distribute_all');
  const rule = document.rules[index];
  const rules: RulesDocument['rules'] =
    rule?.type === 'distribute_all'
      ? document.rules.with(index, { ...rule, destination_ids: [...rule.destination_ids, id] })
      : [{ type: 'distribute_all', destination_ids: [id] }, ...document.rules];
  return { ...document, rules };
}
