import type { ReactElement } from 'react';
import { Link, useLocation } from 'wouter';
import { useCommand } from '../api/queries';
import type { Bundle, Destination } from '../api/types';
import { WithBundle } from '../bundles/with-bundle';
import { DeleteCard } from '../ui/delete-card';
import { useDraft } from '../ui/drafts';
import { Form } from '../ui/form';
import { NotFound, Page } from '../ui/page';
import { testOnArrival, TestOutcome, useConnectionTest } from './connection-test';
import { DestinationFields } from './destination-fields';
import { requestFrom, valuesOf } from './form-values';

/** `id` is `new` for one that does not exist yet. */
export function DestinationPage({ bundleId, id }: { bundleId: number; id: string }): ReactElement {
  return (
    <WithBundle id={bundleId}>
      {({ bundle, destinations, canEdit }) => {
        const saved = destinations.find((each) => String(each.id) === id);
        if (!canEdit || (!saved && id !== 'new')) return <NotFound what="destination" />;
        return <DestinationForm bundle={bundle} saved={saved} />;
      }}
    </WithBundle>
  );
}

function DestinationForm({
  bundle,
  saved,
}: {
  bundle: Bundle;
  saved: Destination | undefined;
}): ReactElement {
  const [, navigate] = useLocation();
  const draft = useDraft(`destination ${bundle.id} ${saved?.id ?? 'new'}`, valuesOf(saved));
  const test = useConnectionTest();
  const home = `/bundles/${bundle.id}`;
  const leave = (state?: object): void => {
    navigate(home, { replace: true, state });
    draft.discard();
  };
  const save = useCommand(
    (api) => {
      test.reset();
      return saved
        ? api.put<Destination>(`/api/destinations/${saved.id}`, requestFrom(draft.sending()))
        : api.post<Destination>('/api/destinations', {
            ...requestFrom(draft.values),
            bundle_id: bundle.id,
          });
    },
    ({ id }) => {
      if (!saved) {
        leave(testOnArrival(id));
        return;
      }
      draft.settle();
      test.mutate(id);
    },
  );
  return (
    <Page narrow title={saved?.name ?? 'New destination'} back={{ href: home, label: bundle.name }}>
      <div className="card stack">
        <Form
          command={save}
          onSubmit={save.mutate}
          submit={saved ? 'Save and test' : 'Add destination'}
          done={!draft.isEdited && 'Saved'}
        >
          <DestinationFields draft={draft} saved={saved} />
        </Form>
        <TestOutcome test={test} name={draft.values.name} />
        {test.data?.success && (
          <p>
            Pictures that failed before are not sent until you retry them{' '}
            <Link href="/">on the board</Link>.
          </p>
        )}
      </div>
      {saved && (
        <DeleteCard
          noun="destination"
          name={saved.name}
          consequence="It leaves the rules, and the deliveries that wait for it are cancelled."
          run={(api) => api.delete(`/api/destinations/${saved.id}`)}
          onDone={leave}
        />
      )}
    </Page>
  );
}
