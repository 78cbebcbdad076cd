import { Plus, Send } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { Link } from 'wouter';
import type { Api } from '../api/client';
import type { Bundle, Destination } from '../api/types';
import type { BundleProps } from '../bundles/with-bundle';
import { destinationsUsed } from '../rules/edits';
import { withChoice } from '../rules/picture-choice';
import { CommandButton } from '../ui/buttons';
import { Card, Empty } from '../ui/page';
import { Chip, Notice } from '../ui/status';
import { TestOutcome, useConnectionTest, useTestOnArrival } from './connection-test';
import { DestinationSummary } from './destination-summary';
import { loginInWords } from './login-values';

export function DestinationsTab({ bundle, destinations, canEdit }: BundleProps): ReactElement {
  const add = canEdit && (
    <Link className="button primary" href={`/bundles/${bundle.id}/destinations/new`}>
      <Plus aria-hidden />
      Add destination
    </Link>
  );
  if (destinations.length === 0) {
    return (
      <Empty icon={Send} title="No destinations yet">
        <p>
          A destination is an agency’s server. You need its address, a user name and a password.
        </p>
        {add}
      </Empty>
    );
  }
  return (
    <>
      <div className="tiles">
        {destinations.map((destination) => (
          <DestinationCard key={destination.id} {...{ bundle, destination, canEdit }} />
        ))}
      </div>
      <div className="row">{add}</div>
    </>
  );
}

export function PauseButton({
  destination: { id, enabled },
}: {
  destination: Destination;
}): ReactElement {
  return (
    <CommandButton run={(api) => api.put(`/api/destinations/${id}`, { enabled: !enabled })}>
      {enabled ? 'Pause' : 'Resume'}
    </CommandButton>
  );
}

function DestinationCard({
  bundle,
  destination,
  canEdit,
}: {
  bundle: Bundle;
  destination: Destination;
  canEdit: boolean;
}): ReactElement {
  const { id, name, remote_path, enabled } = destination;
  const test = useConnectionTest();
  useTestOnArrival(test, id);
  const buttons = useRef<HTMLDivElement>(null);
  // A new destination's card is the last, and on a phone out of sight.
  useEffect(() => {
    if (test.status !== 'idle') buttons.current?.scrollIntoView({ block: 'nearest' });
  }, [test.status]);

  const page = `/bundles/${bundle.id}/destinations/${id}`;
  async function sendEverything(api: Api): Promise<void> {
    const path = `/api/bundles/${bundle.id}`;
    await api.put(path, { rules: withChoice((await api.get<Bundle>(path)).rules, id, 'every') });
  }
  return (
    <Card title={name} aside={!enabled && <Chip tone="held">Paused</Chip>}>
      <p className="muted">
        {loginInWords(destination)}
        {remote_path && ` · ${remote_path}`}
      </p>
      <DestinationSummary destination={destination} rules={bundle.rules} />
      {!destinationsUsed(bundle.rules).has(id) && (
        <Notice tone="note">
          <p>No rule sends pictures here yet.</p>
          {canEdit && (
            <div className="row">
              <CommandButton run={sendEverything}>Send it every picture</CommandButton>
              <Link className="button" href={page}>
                Only some
              </Link>
            </div>
          )}
        </Notice>
      )}
      <TestOutcome test={test} name={name} />
      {canEdit && (
        <div className="row" ref={buttons}>
          <button type="button" aria-busy={test.isPending} onClick={() => test.mutate(id)}>
            Test
          </button>
          <Link className="button" href={page}>
            Edit
          </Link>
          <PauseButton destination={destination} />
        </div>
      )}
    </Card>
  );
}
