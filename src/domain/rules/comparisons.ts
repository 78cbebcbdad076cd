import { Pattern } from './patterns/pattern';
import type { PictureValues } from './picture-values';
import { scaleFor } from './quantities';
import type { Comparison } from './schema';
import { canonical, fold, type Leniency } from './text';
import { fillItems, variablesIn } from './variables';

type Check = (picture: PictureValues) => boolean;
type TextMatch = (item: string, wanted: string) => boolean;

const contains: TextMatch = (item, wanted) => item.includes(wanted);
const equals: TextMatch = (item, wanted) => item === wanted;

const TEXT_MATCHES: Partial<Record<Comparison['operator'], TextMatch>> = {
  contains,
  not_contains: contains,
  equals,
  not_equals: equals,
  in: equals,
  starts_with: (item, wanted) => item.startsWith(wanted),
  ends_with: (item, wanted) => item.endsWith(wanted),
};

export function isNegative({ operator }: Comparison): boolean {
  return operator.startsWith('not_');
}

export function valuesOf({ value }: Comparison): string[] {
  return (Array.isArray(value) ? value : [value ?? '']).map(String);
}

/** Every field whose value the comparison depends on: its own, then its variables. */
export function fieldsOf(comparison: Comparison): string[] {
  const values = comparison.operator in TEXT_MATCHES ? valuesOf(comparison) : [];
  return [comparison.field, ...values.flatMap((value) => variablesIn(value, 2))];
}

/** Whether a picture meets a checked comparison, given that its fields are readable. */
export function compileComparison(comparison: Comparison, leniency: Leniency): Check {
  const found = compilePositive(comparison, leniency);
  return isNegative(comparison) ? (picture) => !found(picture) : found;
}

function compilePositive(comparison: Comparison, leniency: Leniency): Check {
  const { field, operator, value } = comparison;
  const match = TEXT_MATCHES[operator];
  if (match) return compileText(comparison, match, leniency);

  switch (operator) {
    case 'regex': {
      const pattern = new Pattern(String(value), leniency);
      return (picture) => picture.has(field, pattern, leniency);
    }
    case 'gte':
    case 'lte': {
      const scale = scaleFor(typeof value === 'number' ? value : String(value)) ?? (() => NaN);
      const sign = operator === 'gte' ? 1 : -1;
      return (picture) => picture.items(field, 'exact').some((item) => sign * scale(item) >= 0);
    }
    case 'max_length':
      return (picture) => {
        const items = picture.items(field, 'exact');
        return items.length > 0 && items.every((item) => Array.from(item).length <= Number(value));
      };
    default:
      return (picture) => picture.items(field, 'exact').length > 0;
  }
}

function compileText(comparison: Comparison, match: TextMatch, leniency: Leniency): Check {
  const values = valuesOf(comparison);
  // Empty text, as from an absent variable, would be contained in everything.
  const prepare = (texts: string[]): string[] =>
    texts.map((text) => fold(canonical(text), leniency)).filter(Boolean);
  const fixed = fieldsOf(comparison).length === 1 ? prepare(values) : undefined;

  return (picture) => {
    const wanted =
      fixed ??
      prepare(
        values.flatMap((value) => fillItems(value, picture.reading.metadata, picture.version)),
      );
    for (const item of picture.items(comparison.field, leniency)) {
      for (const text of wanted) if (match(item, text)) return true;
    }
    return false;
  };
}
