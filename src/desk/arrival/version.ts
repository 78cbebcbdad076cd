import { BRACES, variablesIn } from '../../domain/rules/variables';
import type { Bundle, RulesDocument, Transform } from '../api/types';
import { textsOfCondition, textsOfTransform } from './texts';

/** The braces that are text in version 1 and variables in version 2. */
function newerVariablesIn(texts: string[]): string[] {
  const all = new Set(texts.flatMap((text) => text.match(BRACES) ?? []));
  return [...all].filter((each) => variablesIn(each, 2).length > variablesIn(each, 1).length);
}

function needsUpgrade({ version }: RulesDocument, transforms: Transform[]): boolean {
  return version !== 2 && newerVariablesIn(transforms.flatMap(textsOfTransform)).length > 0;
}

/** The version is raised only for a variable that needs it, and is never lowered. */
export function withArrival(rules: RulesDocument, transforms: Transform[]): RulesDocument {
  return {
    ...rules,
    ...(needsUpgrade(rules, transforms) && { version: 2 }),
    arrival_transforms: transforms.length > 0 ? transforms : undefined,
  };
}

export interface ChangeOfMeaning {
  place: string;
  braces: string[];
}

/** Where saving these transforms would turn saved text into variables. */
export function changesOfMeaning(
  { rules, review }: Pick<Bundle, 'rules' | 'review'>,
  destinations: { id: number; name: string }[],
  transforms: Transform[],
): ChangeOfMeaning[] {
  if (!needsUpgrade(rules, transforms)) return [];
  const filters = rules.rules.flatMap((rule) => ('filters' in rule ? rule.filters : []));
  const kept = new Set(transforms.flatMap(textsOfTransform));
  const places: [string, string[]][] = [
    [
      'what is already filled in on arrival',
      (rules.arrival_transforms ?? []).flatMap(textsOfTransform).filter((text) => kept.has(text)),
    ],
    ['the condition for review', review && review !== 'all' ? textsOfCondition(review) : []],
    ['the rules for what goes where', filters.flatMap(textsOfCondition)],
    ...destinations.map(({ id, name }): [string, string[]] => [
      `the rewrites for ${name}`,
      (rules.destination_transforms?.[id] ?? []).flatMap(textsOfTransform),
    ]),
  ];
  return places
    .map(([place, texts]) => ({ place, braces: newerVariablesIn(texts) }))
    .filter(({ braces }) => braces.length > 0);
}
