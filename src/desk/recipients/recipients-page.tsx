import { Building2, ChevronRight, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { loginOf } from '../api/agencies';
import { useMe, useRecipients, useUsers } from '../api/queries';
import type { Recipient } from '../api/types';
import { BundlesTabs } from '../shell/section-tabs';
import { Empty, Loaded, Page } from '../ui/page';
import { SharedLogins, useLoginGroups } from './shared-logins';
import { usesInWords, useUses } from './uses';

export function RecipientsPage(): ReactElement {
  const groups = useLoginGroups();
  return (
    <Page
      title="Recipients"
      actions={
        <Link className="button primary" href="/recipients/new">
          <Plus aria-hidden />
          New recipient
        </Link>
      }
    >
      <BundlesTabs />
      <SharedLogins groups={groups} />
      <Loaded query={useRecipients()}>
        {(recipients) =>
          recipients.length + groups.length === 0 ? (
            <Empty icon={Building2} title="No recipients yet">
              <p>
                A recipient is an agency or client with its login. Enter it once, and use it in any
                number of bundles.
              </p>
            </Empty>
          ) : (
            <ul className="tiles">
              {recipients
                .toSorted((a, b) => a.name.localeCompare(b.name))
                .map((recipient) => (
                  <RecipientTile key={recipient.id} recipient={recipient} />
                ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}

function RecipientTile({ recipient }: { recipient: Recipient }): ReactElement {
  const { id, name, owner_id } = recipient;
  const me = useMe();
  const uses = useUses(id);
  const owner = useUsers().data?.find((user) => user.id === owner_id && user.id !== me.id);
  return (
    <li>
      <Link className="card tile" href={`/recipients/${id}`}>
        <div>
          <h2>{name}</h2>
          <p className="hint">{loginOf(recipient)}</p>
          <p className="muted">
            {uses && usesInWords(uses)}
            {owner && ` · ${owner.username}’s`}
          </p>
        </div>
        <ChevronRight aria-hidden />
      </Link>
    </li>
  );
}
