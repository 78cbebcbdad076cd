import type { Bundle, RulesDocument } from '../api/types';
import { useDraft, type Draft } from '../ui/drafts';

export interface RulesDraft {
  document: RulesDocument;
  /** What was typed into the JSON view, until the form takes it over. */
  typed?: string;
  /** The saved rules when editing began. */
  base?: string;
}

export const print = (document: RulesDocument): string => JSON.stringify(document, null, 2);

export function useRulesDraft({ id, rules }: Bundle): Draft<RulesDraft> {
  return useDraft<RulesDraft>(`rules ${id}`, { document: rules });
}
