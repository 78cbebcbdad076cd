import type { ReactElement } from 'react';
import { Link, useLocation } from 'wouter';
import { SETTINGS, useCommand, useRecipients } from '../api/queries';
import type { Bundle, Destination, Recipient } from '../api/types';
import { WithBundle } from '../bundles/with-bundle';
import { keysOf } from '../rules/wishes';
import { useServices } from '../services';
import { DeleteCard } from '../ui/delete-card';
import { Form } from '../ui/form';
import { Loaded, NotFound, Page } from '../ui/page';
import { Notice } from '../ui/status';
import { testOnArrival, TestOutcome, useConnectionTest } from './connection-test';
import { useDestinationDraft } from './destination-draft';
import { DeliveryCard } from './destination-delivery';
import { PicturesCard } from './destination-pictures';
import { DestinationPreview } from './destination-preview';
import { RequirementsCard } from './destination-requirements';
import { RewritesCard } from './destination-rewrites';
import { addDestination, updateDestination } from './destination-saving';
import { WayCard } from './destination-way';

/** `id` is `new` for one that does not exist yet. */
export function DestinationPage({ bundleId, id }: { bundleId: number; id: string }): ReactElement {
  const query = useRecipients();
  return (
    <WithBundle id={bundleId}>
      {({ bundle, destinations, canEdit }) => {
        const saved = destinations.find((each) => String(each.id) === id);
        if (!canEdit || (!saved && id !== 'new')) return <NotFound what="destination" />;
        return (
          <Loaded query={query}>
            {(recipients) => <DestinationForm {...{ bundle, saved, recipients }} />}
          </Loaded>
        );
      }}
    </WithBundle>
  );
}

function DestinationForm({
  bundle,
  saved,
  recipients,
}: {
  bundle: Bundle;
  saved: Destination | undefined;
  recipients: Recipient[];
}): ReactElement {
  const [, navigate] = useLocation();
  const { queries } = useServices();
  const draft = useDestinationDraft(bundle, saved, recipients);
  const test = useConnectionTest();
  const home = `/bundles/${bundle.id}`;
  const leave = (state?: object): void => {
    navigate(home, { replace: true, state });
    draft.discard();
  };
  const save = useCommand(
    async (api) => {
      test.reset();
      try {
        return await (saved ? updateDestination(api, draft, saved.id) : addDestination(api, draft));
      } catch (error) {
        // A part may have been saved, here or by somebody else.
        void queries.invalidateQueries({ queryKey: [SETTINGS] });
        throw error;
      }
    },
    (id) => {
      if (!saved) {
        leave(testOnArrival(id));
        return;
      }
      // What was typed during the save is no conflict with that save.
      if (!draft.settle()) draft.keepMine(keysOf(draft.values.wishChanges));
      test.mutate(id);
    },
  );
  const discard = (): void => {
    save.reset();
    test.reset();
    draft.discard();
  };
  const actions = draft.isEdited ? (
    <button type="button" disabled={save.isPending} onClick={discard}>
      Discard
    </button>
  ) : (
    <TestOutcome test={test} name={draft.values.name} way={draft.values.way}>
      <p>
        If any picture has failed here, retry it <Link href="/">on the board</Link>.
      </p>
    </TestOutcome>
  );
  return (
    <Page title={saved?.name ?? 'New destination'} back={{ href: home, label: bundle.name }}>
      <div className="columns destination-page">
        <Form
          pinned
          command={save}
          onSubmit={save.mutate}
          submit={saved ? 'Save and test' : 'Add destination'}
          done={!draft.isEdited && 'Saved'}
          actions={actions}
        >
          <WayCard draft={draft} recipients={recipients} />
          <PicturesCard draft={draft} />
          <RewritesCard draft={draft} />
          <RequirementsCard draft={draft} />
          <DeliveryCard draft={draft} />
          {draft.values.addedId !== undefined && !save.isPending && (
            <Notice tone="note">
              This destination is in the bundle, but not all of it was saved. Add it again to
              complete it.
            </Notice>
          )}
        </Form>
        <div className="beside">
          <DestinationPreview draft={draft} />
        </div>
        {saved && (
          <DeleteCard
            noun="destination"
            name={saved.name}
            consequence={`It leaves the rules, and the deliveries that wait for it are cancelled.${saved.gallery_url ? ' Its link ends, and its copies of the pictures go.' : ''}`}
            run={(api) => api.delete(`/api/destinations/${saved.id}`)}
            onDone={leave}
          />
        )}
      </div>
    </Page>
  );
}
