import { Images, Plus, Send } from 'lucide-react';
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
import { GalleryLink } from './gallery-link';
import { placeInWords, wayOf } from './ways';

export function DestinationsTab({ bundle, destinations, canEdit }: BundleProps): ReactElement {
  const add = canEdit && (
    <div className="row">
      <Link className="button primary" href={`/bundles/${bundle.id}/destinations/new`}>
        <Plus aria-hidden />
        Add destination
      </Link>
      <Link className="button" href={`/bundles/${bundle.id}/destinations/new?way=gallery`}>
        <Images aria-hidden />
        Add gallery
      </Link>
    </div>
  );
  if (destinations.length === 0) {
    return (
      <Empty icon={Send} title="No destinations yet">
        <p>
          For an agency’s server you need its address, a user name and a password. A client without
          one can have a gallery link or mail.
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
      {add}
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
        {placeInWords(destination)}
        {remote_path && ` · ${remote_path}`}
      </p>
      <GalleryLink destination={destination} canRenew={canEdit} />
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
      <TestOutcome test={test} name={name} way={wayOf(destination)} />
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
