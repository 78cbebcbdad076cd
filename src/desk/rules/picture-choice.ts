import type { Condition, RulesDocument } from '../api/types';
import { LENIENT, withEveryPictureTo } from './edits';
import { isSameJson } from './json';

type Rule = RulesDocument['rules'][number];
type Filter = Extract<Rule, { filters: unknown }>['filters'][number];

/** A picture has to meet each limit that is given. */
export interface Limits {
  athletes?: string[];
  stars?: number;
}

/** Which pictures a destination gets, as far as its page can say it. */
export type PictureChoice = 'every' | 'none' | Limits;

export const STARS = [1, 2, 3, 4, 5];

/** Nothing where no picture can meet the limits. */
export function conditionOf({ athletes, stars }: Limits): Condition | undefined {
  if (athletes?.length === 0) return undefined;
  const all: Condition[] = [];
  // Whole names, as "contains" would give Ana Silva's agency the pictures of Ana Silva Costa.
  if (athletes) all.push({ field: 'persons_shown', operator: 'in', value: athletes, ...LENIENT });
  if (stars) all.push({ field: 'rating', operator: 'gte', value: stars });
  return all.length > 1 ? { all } : all[0];
}

/** Semicolons and line ends part the names in the form, and braces may be a variable. */
const isName = (value: unknown): value is string =>
  typeof value === 'string' && value === value.trim() && !/[;\n{]/.test(value);

function limitIn(condition: Condition): Limits | undefined {
  if (!('field' in condition)) return undefined;
  const { field, operator, value, ignore_case, ignore_accents } = condition;
  if (field === 'rating' && operator === 'gte') {
    const stars = STARS.find((each) => String(each) === String(value));
    return stars === undefined ? undefined : { stars };
  }
  const athletes = [value].flat();
  const listsPeople = field === 'persons_shown' && (operator === 'in' || operator === 'equals');
  return listsPeople && ignore_case && ignore_accents && athletes.every(isName)
    ? { athletes }
    : undefined;
}

/** Nothing unless the limits mean exactly what the condition does. */
export function limitsIn(condition: Condition): Limits | undefined {
  const parts = ('all' in condition ? condition.all : [condition]).map(limitIn);
  const limits = parts.reduce<Limits>((all, part) => ({ ...all, ...part }), {});
  return Object.keys(limits).length === parts.length ? limits : undefined;
}

interface Reading {
  choice: PictureChoice;
  /** The filter that `choice` stands for. */
  own?: Filter;
  /** The other filters that send to the destination. */
  others: Filter[];
}

export function readChoice({ rules }: RulesDocument, id: number): Reading {
  const filters = rules
    .flatMap((rule) => ('filters' in rule ? rule.filters : []))
    .filter(({ destination_ids }) => destination_ids.includes(id));
  if (rules.some((rule) => rule.type === 'distribute_all' && rule.destination_ids.includes(id)))
    return { choice: 'every', others: filters };
  // The last, because that is where a new one is put.
  const own = filters.findLast(limitsIn);
  const choice = (own && limitsIn(own)) ?? 'none';
  return { choice, own, others: filters.filter((filter) => filter !== own) };
}

/** What is shared goes on serving the others. What served only this destination goes. */
function without<Sender extends { destination_ids: number[] }>(
  sender: Sender,
  id: number,
): Sender[] {
  if (!sender.destination_ids.includes(id)) return [sender];
  const destination_ids = sender.destination_ids.filter((each) => each !== id);
  return destination_ids.length > 0 ? [{ ...sender, destination_ids }] : [];
}

/** Changes nothing for any other destination, and keeps the filters that are no choice. */
export function withChoice(
  document: RulesDocument,
  id: number,
  choice: PictureChoice,
): RulesDocument {
  const { choice: before, own } = readChoice(document, id);
  if (isSameJson(before, choice)) return document;
  const rules = document.rules.flatMap((rule): Rule[] => {
    if (rule.type === 'distribute_all') return without(rule, id);
    if (!own || !rule.filters.includes(own)) return [rule];
    const filters = rule.filters.flatMap((filter) => (filter === own ? without(own, id) : filter));
    return filters.length > 0 ? [{ ...rule, filters }] : [];
  });
  if (choice === 'every') return withEveryPictureTo({ ...document, rules }, id);
  const condition = choice === 'none' ? undefined : conditionOf(choice);
  if (condition)
    rules.push({ type: 'filtered_distribute', filters: [{ ...condition, destination_ids: [id] }] });
  return { ...document, rules };
}

/** As `splitValue` reads them back. */
export function namesAsText(names: string[]): string {
  return names.some((name) => name.includes(',')) ? `${names.join('; ')};` : names.join(', ');
}
