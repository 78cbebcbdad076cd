import { ReceiptText } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { hasStatus, Problem } from '../api/problem';
import { mayManage, useMe } from '../api/queries';
import type { Recipient } from '../api/types';
import { deliveriesHref } from '../deliveries/address';
import { DeleteCard } from '../ui/delete-card';
import { Card } from '../ui/page';
import { Chip } from '../ui/status';
import { useUses, type Use } from './uses';

export function UsedIn({ recipient }: { recipient: Recipient }): ReactElement | null {
  const uses = useUses(recipient.id);
  if (!uses) return null;
  const archived = uses.filter(({ bundle }) => bundle.archived);
  return (
    <Card title="Bundles that use it">
      <p className="muted">
        {uses.length > 0 ? (
          'A change to this login holds for all of them.'
        ) : (
          <>
            None yet. Open <Link href="/bundles">a bundle</Link>, and add it there as a destination.
          </>
        )}
      </p>
      <UseRows uses={uses.filter(({ bundle }) => !bundle.archived)} />
      {archived.length > 0 && (
        <details>
          <summary>Archived ({archived.length})</summary>
          <UseRows uses={archived} />
        </details>
      )}
      <div className="row">
        <Link className="button" href={deliveriesHref({ recipient: recipient.id })}>
          <ReceiptText aria-hidden />
          What it got
        </Link>
      </div>
    </Card>
  );
}

function UseRows({ uses }: { uses: Use[] }): ReactElement {
  const me = useMe();
  return (
    <ul className="divided">
      {uses.map(({ bundle, destination: { id, enabled, remote_path } }) => (
        <li key={id} className="row spread">
          <Link href={`/bundles/${bundle.id}${mayManage(me, bundle) ? `/destinations/${id}` : ''}`}>
            {bundle.name}
          </Link>
          {enabled ? <code className="muted">{remote_path}</code> : <Chip tone="held">Paused</Chip>}
        </li>
      ))}
    </ul>
  );
}

const HOW_TO_FREE = 'First delete its destination in each of them, archived ones too.';

export function DeleteRecipient({
  recipient: { id, name },
  onDone,
}: {
  recipient: Recipient;
  onDone: () => void;
}): ReactElement {
  if (useUses(id)?.length)
    return (
      <Card title="Delete this recipient">
        <p className="muted">It cannot be deleted while bundles use it. {HOW_TO_FREE}</p>
      </Card>
    );
  // It may have been taken into use meanwhile, or in a bundle that this user cannot see.
  const explain = (error: unknown): never => {
    throw hasStatus(error, 409)
      ? new Problem(`Bundles still use ${name}. ${HOW_TO_FREE} An admin sees them all.`, 409)
      : error;
  };
  return (
    <DeleteCard
      noun="recipient"
      name={name}
      consequence="Its login is forgotten. What it got stays in the list of deliveries."
      run={(api) => api.delete(`/api/recipients/${id}`).catch(explain)}
      onDone={onDone}
    />
  );
}
