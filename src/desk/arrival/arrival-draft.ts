import { useMemo } from 'react';
import type { Bundle, Transform } from '../api/types';
import { useDraft, type Draft } from '../ui/drafts';
import { formOf, transformsOf, type ArrivalForm, type ListFields } from './form-values';

interface Values {
  form: ArrivalForm;
  /** The saved arrival transforms when editing began, as JSON. */
  base: string;
}

export interface ArrivalDraft extends Pick<Draft<Values>, 'discard' | 'sending' | 'isEdited'> {
  form: ArrivalForm;
  lists: ListFields;
  transforms: Transform[];
  /** Saving would change something. */
  isChanged: boolean;
  /** Other arrival transforms have been saved since editing began. */
  isOvertaken: boolean;
  change: (form: ArrivalForm) => void;
  settle: (saved: Bundle) => void;
}

const printed = ({ rules }: Bundle): string => JSON.stringify(rules.arrival_transforms ?? []);

/** Holds nothing of the routing rules, so that saving it cannot put back old ones. */
export function useArrivalDraft(bundle: Bundle, lists: ListFields): ArrivalDraft {
  const stored = bundle.rules.arrival_transforms;
  const saved = useMemo(() => formOf(stored ?? [], lists), [stored, lists]);
  const draft = useDraft<Values>(`arrival ${bundle.id}`, { form: saved, base: printed(bundle) });
  const { form, base } = draft.values;
  const transforms = transformsOf(form, lists);
  return {
    form,
    lists,
    transforms,
    isEdited: draft.isEdited,
    isChanged: JSON.stringify(transforms) !== JSON.stringify(transformsOf(saved, lists)),
    isOvertaken: base !== printed(bundle),
    discard: draft.discard,
    sending: draft.sending,
    change(next) {
      if (JSON.stringify(next) === JSON.stringify(saved)) draft.discard();
      else draft.edit({ form: next, base });
    },
    settle(answer) {
      if (!draft.settle()) draft.edit({ base: printed(answer) });
    },
  };
}
