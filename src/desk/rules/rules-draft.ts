import type { Bundle, RulesDocument } from '../api/types';
import { useDraft, type Draft } from '../ui/drafts';
import { arrivalUpdates } from './arrival-updates';

export interface RulesDraft {
  document: RulesDocument;
  /** What was typed into the JSON view, until the form takes it over. */
  typed?: string;
  /** The saved rules when editing began. */
  base?: string;
}

export const print = (document: RulesDocument): string => JSON.stringify(document, null, 2);

export function useRulesDraft({ id, rules }: Bundle): Draft<RulesDraft> {
  const draft = useDraft<RulesDraft>(`rules ${id}`, { document: rules });
  const { document, typed, base } = draft.values;
  // Typed text is not changed under the user's hands. It catches up when it is saved.
  if (base === undefined || typed !== undefined) return draft;
  const begun = JSON.parse(base) as RulesDocument;
  const updates = arrivalUpdates(document, begun, rules);
  if (Object.keys(updates).length === 0) return draft;
  const caughtUp = { document: { ...document, ...updates }, base: print({ ...begun, ...updates }) };
  return { ...draft, values: caughtUp, edit: (edits) => draft.edit({ ...caughtUp, ...edits }) };
}
