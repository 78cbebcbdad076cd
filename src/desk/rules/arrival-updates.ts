import { applyEdits, modify, parse, type ParseError } from 'jsonc-parser';
import type { RulesDocument } from '../api/types';
import { isSameJson } from './json';

/** The parts of a rules document that the Captions tab saves. */
const KEYS = ['version', 'arrival_transforms'] as const;

type ArrivalParts = Pick<RulesDocument, (typeof KEYS)[number]>;

/** Nothing while the text is half typed. */
function partsOf(text: string): ArrivalParts | undefined {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return errors.length === 0 && isObject ? value : undefined;
}

/** Those parts that were saved after a draft was `begun`, and that the draft has left alone. */
export function arrivalUpdates(
  draft: ArrivalParts,
  begun: RulesDocument,
  saved: RulesDocument,
): ArrivalParts {
  const keys = KEYS.filter(
    (key) => isSameJson(draft[key], begun[key]) && !isSameJson(saved[key], begun[key]),
  );
  return Object.fromEntries(keys.map((key) => [key, saved[key]]));
}

/** The JSON text with those updates, and otherwise as it was typed. */
export function withSavedArrival(text: string, begun: RulesDocument, saved: RulesDocument): string {
  const draft = partsOf(text);
  return Object.entries(draft ? arrivalUpdates(draft, begun, saved) : {}).reduce(
    (result, [key, value]) => applyEdits(result, modify(result, [key], value, {})),
    text,
  );
}

/** Whether saving the text would undo something that was saved after it was `begun`. */
export function overwrites(text: string, begun: RulesDocument, saved: RulesDocument): boolean {
  const draft = partsOf(text) ?? saved;
  return (
    !isSameJson(begun.rules, saved.rules) ||
    !isSameJson(begun.destination_transforms, saved.destination_transforms) ||
    KEYS.some((key) => !isSameJson(begun[key], saved[key]) && !isSameJson(draft[key], saved[key]))
  );
}

/** As when rules from elsewhere are pasted over the whole text. */
export function dropsArrival(text: string, saved: RulesDocument): boolean {
  if (!saved.arrival_transforms?.length) return false;
  const draft = partsOf(text);
  return draft !== undefined && draft.arrival_transforms === undefined;
}
