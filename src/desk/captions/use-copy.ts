import { useState } from 'react';
import type { Job } from '../api/types';
import { laidOver } from './people';
import type { Editing } from './use-draft';
import { formValueOf, isSame, type Value, type Values } from './values';

export interface Copying {
  /** The copy has replaced something typed, and is still as it was made. */
  isUndo: boolean;
  act: () => void;
}

/** Copies from the previous picture, or takes that back: the browser's own undo cannot. */
export function useCopy(job: Job, { draft, edit }: Editing, previous: Values): Copying {
  const [last, setLast] = useState<{ before: Values; copied: Values }>();
  const shown = { ...job.metadata, ...draft.values };
  const isShown = (values: Values): boolean =>
    Object.entries(values).every(([name, value]) => isSame(value, shown[name]));
  if (last && isShown(last.copied) && !isShown(last.before))
    return { isUndo: true, act: () => edit(last.before) };
  return {
    isUndo: false,
    act() {
      const copied = laidOver(previous, shown);
      const before = Object.entries(copied).map(([name, value]): [string, Value] => [
        name,
        draft.values[name] ?? formValueOf(job.metadata[name], Array.isArray(value)),
      ]);
      const losesTyping = Object.keys(copied).some((name) => name in draft.values);
      setLast(losesTyping ? { before: Object.fromEntries(before), copied } : undefined);
      edit(copied);
    },
  };
}
