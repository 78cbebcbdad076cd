import type { Api } from '../api/client';
import { blame, hasStatus, Problem } from '../api/problem';
import type { Bundle, Destination } from '../api/types';
import {
  afterChanges,
  isOvertaken,
  keysOf,
  requirementsOf,
  wishesOf,
  withWishes,
  type Wishes,
} from '../rules/wishes';
import type { DestinationDraft } from './destination-draft';
import { ownRequestFrom, requestFrom, USUAL_GALLERY_NAME } from './form-values';

const pathOf = (id: number): string => `/api/destinations/${id}`;

function checkAthletes({ pictures }: Wishes): void {
  if (typeof pictures !== 'string' && pictures.athletes?.length === 0)
    throw blame('athletes', new Error('Name at least one athlete'));
}

/** The rules are read just before they are written, as the API takes only the whole document. */
async function saveRules(
  api: Api,
  { id, bundle_id }: Destination,
  wishesIn: (bundle: Bundle) => Wishes,
): Promise<void> {
  const path = `/api/bundles/${bundle_id}`;
  const bundle = await api.get<Bundle>(path);
  const rules = withWishes(bundle.rules, id, wishesIn(bundle));
  if (rules !== bundle.rules) await api.put(path, { rules });
}

/** The server makes and links it in one step, so none is left without a destination. */
async function saveAsRecipient(api: Api, { id, recipient_id }: Destination): Promise<void> {
  if (recipient_id === null) await api.post('/api/recipients', { from_destination_id: id });
}

/** Gives the destination's id. After a failure, calling it again goes on where it stopped. */
export async function addDestination(api: Api, draft: DestinationDraft): Promise<number> {
  const { bundle, recipient, values, wishes } = draft;
  const { way } = values;
  checkAthletes(wishes);
  const name = way === 'gallery' ? values.name.trim() || USUAL_GALLERY_NAME : values.name;
  const request = {
    ...(recipient
      ? { ...ownRequestFrom({ ...values, name: recipient.name }), recipient_id: recipient.id }
      : requestFrom({ ...values, name }, way)),
    bundle_id: bundle.id,
    requirements: requirementsOf(wishes),
  };
  const add = (): Promise<Destination> => api.post('/api/destinations', request);
  const destination = await (values.addedId === undefined
    ? add()
    : api.put<Destination>(pathOf(values.addedId), request).catch((error: unknown) => {
        // It has been deleted since.
        if (hasStatus(error, 404)) return add();
        throw error;
      }));
  draft.edit({ addedId: destination.id });
  await saveRules(api, destination, () => wishes);
  if (way === 'server') await saveAsRecipient(api, destination);
  return destination.id;
}

/** Sends only what was edited, and nothing that would undo a change made elsewhere. */
export async function updateDestination(
  api: Api,
  draft: DestinationDraft,
  id: number,
): Promise<number> {
  checkAthletes(draft.wishes);
  const edits = draft.sending();
  const { wishChanges: changes, becomesRecipient } = draft.values;
  const [bundle, before] = await Promise.all([
    api.get<Bundle>(`/api/bundles/${draft.bundle.id}`),
    api.get<Destination>(pathOf(id)),
  ]);
  function wishesIn({ rules }: Bundle): Wishes {
    const saved = wishesOf(rules, before);
    if (keysOf(changes).some((key) => isOvertaken(changes, saved, key)))
      throw new Problem('Somebody else has changed this too. Choose above which to keep.', 409);
    return afterChanges(saved, changes);
  }
  const wishes = wishesIn(bundle);
  // Requirements go first, so that no newly chosen picture slips past them.
  const destination = await api.put<Destination>(pathOf(id), {
    ...requestFrom(edits, draft.values.way),
    ...((changes.required ?? changes.otherRequirements) && {
      requirements: requirementsOf(wishes),
    }),
  });
  await saveRules(api, destination, wishesIn);
  if (becomesRecipient) await saveAsRecipient(api, destination);
  return id;
}
