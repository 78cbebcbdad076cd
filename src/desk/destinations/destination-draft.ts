import { useSearchParams } from 'wouter';
import { useBundles, useDestinations } from '../api/queries';
import type { Bundle, Destination, Recipient } from '../api/types';
import {
  afterChanges,
  keysOf,
  USUAL_WISHES,
  wishesOf,
  withChange,
  type Wishes,
} from '../rules/wishes';
import { useDraft, type Draft } from '../ui/drafts';
import type { Editing } from '../ui/fields';
import { ownValuesOf, valuesOf, type DestinationValues } from './form-values';

/** All that the parts of a destination's page show and edit. */
export interface DestinationDraft extends Draft<DestinationValues> {
  bundle: Bundle;
  saved: Destination | undefined;
  /** Whose login it uses, if the user may see them. */
  recipient: Recipient | undefined;
  /** The chosen recipient's newest destination, as which a new one is filled in. */
  model: { bundle: Bundle; destination: Destination } | undefined;
  savedWishes: Wishes;
  wishes: Wishes;
  bindWish: <Key extends keyof Wishes>(key: Key) => Editing<Wishes[Key]>;
  /** Lets the changes to these wishes go over what is saved now. */
  keepMine: (keys: (keyof Wishes)[]) => void;
  takeTheirs: (keys: (keyof Wishes)[]) => void;
}

function useModel(recipientId?: number, exceptId?: number): DestinationDraft['model'] {
  const destination = useDestinations()
    .data?.filter(({ id, recipient_id }) => recipient_id === recipientId && id !== exceptId)
    .toSorted((a, b) => b.id - a.id)[0];
  const bundle = useBundles().data?.find(({ id }) => id === destination?.bundle_id);
  return destination && bundle && { bundle, destination };
}

export function useDestinationDraft(
  bundle: Bundle,
  saved: Destination | undefined,
  recipients: Recipient[],
): DestinationDraft {
  const start = useSearchParams()[0].get('way') === 'gallery' ? 'gallery' : 'server';
  const name = `destination ${bundle.id} ${saved?.id ?? `new ${start}`}`;
  // The choice of a recipient decides what the other edits are laid over.
  const { way, chosenId, addedId } = useDraft(name, valuesOf(saved, start)).values;
  const recipient = recipients.find(
    ({ id }) => way === 'server' && id === (saved ? saved.recipient_id : chosenId),
  );
  const model = useModel(saved ? undefined : recipient?.id, addedId);
  const draft = useDraft(name, {
    ...valuesOf(saved, start),
    // A time that was right for one match is wrong for the next.
    ...(model && ownValuesOf({ ...model.destination, not_before: null })),
  });

  const source = saved ? { bundle, destination: saved } : model;
  const savedWishes = source ? wishesOf(source.bundle.rules, source.destination) : USUAL_WISHES;
  const { wishChanges } = draft.values;
  const wishes = afterChanges(savedWishes, wishChanges);
  const rebase = (keys: (keyof Wishes)[], to: Wishes): void =>
    draft.edit({
      wishChanges: keysOf(wishChanges)
        .filter((key) => keys.includes(key))
        .reduce((all, key) => withChange(all, key, savedWishes[key], to[key]), wishChanges),
    });
  return {
    ...draft,
    ...{ bundle, saved, recipient, model, savedWishes, wishes },
    bindWish: (key) => ({
      value: wishes[key],
      onChange(to) {
        const from = (saved && wishChanges[key]?.from) ?? savedWishes[key];
        draft.edit({ wishChanges: withChange(wishChanges, key, from, to) });
      },
    }),
    keepMine: (keys) => rebase(keys, wishes),
    takeTheirs: (keys) => rebase(keys, savedWishes),
  };
}
