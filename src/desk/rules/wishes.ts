import type { Destination, RulesDocument } from '../api/types';
import { isSameJson } from './json';
import { readChoice, withChoice, type PictureChoice } from './picture-choice';
import {
  hasPreset,
  otherRewrites,
  PRESET_NAMES,
  withPreset,
  type RewritePreset,
} from './rewrite-presets';

type Requirements = Destination['requirements'];

export const WIRE_FIELDS = ['caption', 'byline', 'country_code'];

/** What an agency wants, as its page shows it. Only ordinary rules and requirements are stored. */
export interface Wishes extends Record<RewritePreset, boolean> {
  pictures: PictureChoice;
  /** Those of `WIRE_FIELDS` that have to be filled in. */
  required: string[];
  otherRequirements: Requirements;
}

export const USUAL_WISHES: Wishes = {
  pictures: 'every',
  removesCredit: false,
  removesGps: false,
  required: [],
  otherRequirements: [],
};

/** A tick has no place for a message. */
function tickOf(requirement: Requirements[number]): string | undefined {
  if (!('field' in requirement) || requirement.operator !== 'exists' || requirement.message)
    return undefined;
  return WIRE_FIELDS.find((field) => field === requirement.field);
}

export function wishesOf(
  rules: RulesDocument,
  { id, requirements }: Pick<Destination, 'id' | 'requirements'>,
): Wishes {
  return {
    pictures: readChoice(rules, id).choice,
    removesCredit: hasPreset(rules, id, 'removesCredit'),
    removesGps: hasPreset(rules, id, 'removesGps'),
    required: WIRE_FIELDS.filter((field) => requirements.some((each) => tickOf(each) === field)),
    otherRequirements: requirements.filter((each) => !tickOf(each)),
  };
}

/** Whether the rules hold more for the destination than its wishes can say. */
export function hasFurtherRules(rules: RulesDocument, id: number): boolean {
  return readChoice(rules, id).others.length + otherRewrites(rules, id).length > 0;
}

/** Gives `rules` itself where they already meet the wishes. */
export function withWishes(rules: RulesDocument, id: number, wishes: Wishes): RulesDocument {
  return PRESET_NAMES.reduce(
    (result, name) => withPreset(result, id, name, wishes[name]),
    withChoice(rules, id, wishes.pictures),
  );
}

/** The others come first, so that the API's errors count them as the form does. */
export function requirementsOf({ required, otherRequirements }: Wishes): Requirements {
  return [
    ...otherRequirements,
    ...required.map((field) => ({ field, operator: 'exists' as const })),
  ];
}

/** Each with the value that the user saw, to tell whether somebody else has changed it since. */
export type WishChanges = { [Key in keyof Wishes]?: { from: Wishes[Key]; to: Wishes[Key] } };

export function withChange<Key extends keyof Wishes>(
  changes: WishChanges,
  key: Key,
  from: Wishes[Key],
  to: Wishes[Key],
): WishChanges {
  const others = Object.fromEntries(Object.entries(changes).filter(([each]) => each !== key));
  return isSameJson(from, to) ? others : { ...others, [key]: { from, to } };
}

export function afterChanges(wishes: Wishes, changes: WishChanges): Wishes {
  const changed = Object.entries(changes).map(([key, { to }]) => [key, to] as const);
  return { ...wishes, ...Object.fromEntries(changed) };
}

/** Whether saving the change would undo what was saved elsewhere. */
export function isOvertaken(changes: WishChanges, saved: Wishes, key: keyof Wishes): boolean {
  const change = changes[key];
  return !!change && ![change.from, change.to].some((value) => isSameJson(value, saved[key]));
}

export function keysOf(changes: WishChanges): (keyof Wishes)[] {
  return Object.keys(changes) as (keyof Wishes)[];
}
