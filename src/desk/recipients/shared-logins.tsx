import { useRef, useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { loginOf } from '../api/agencies';
import type { Api } from '../api/client';
import { useBundles, useDestinations, useMe, useRecipients } from '../api/queries';
import { useRights } from '../api/rights';
import type { Destination, Recipient } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { Select } from '../ui/fields';
import { Card } from '../ui/page';
import { count, listed } from '../words/format';
import { loginGroupsOf, type LoginGroup } from './login-groups';

export function useLoginGroups(): LoginGroup[] {
  const me = useMe();
  const [bundles, destinations, recipients] = [useBundles(), useDestinations(), useRecipients()];
  return bundles.data && destinations.data && recipients.data
    ? loginGroupsOf(me, bundles.data, destinations.data, recipients.data)
    : [];
}

/** For pages on which a login that is stored several times gets in the way. */
export function SharedLoginsHint(): ReactElement | null {
  if (useLoginGroups().length === 0) return null;
  return (
    <p className="muted">
      Some bundles keep their own copy of the same login.{' '}
      <Link href="/recipients">Make recipients of them</Link>, to have one password and one list of
      deliveries for each agency.
    </p>
  );
}

export function SharedLogins({ groups }: { groups: LoginGroup[] }): ReactElement | null {
  if (groups.length === 0) return null;
  return (
    <div className="tiles">
      {groups.map((group) => (
        <Offer key={group.key} group={group} />
      ))}
    </div>
  );
}

function Offer({ group: { destinations, recipient } }: { group: LoginGroup }): ReactElement {
  const rightsOf = useRights();
  const [sourceId, setSourceId] = useState('');
  const source = destinations.find(({ id }) => String(id) === sourceId) ?? destinations[0];
  const bundleOf = (destination: Destination): string => rightsOf(destination).bundle?.name ?? '';
  const bundles = [...new Set(destinations.map(bundleOf))];
  // A second try, after a failure half way, must not make another.
  const made = useRef<Recipient>();

  async function link(api: Api): Promise<void> {
    const { id: recipient_id } =
      recipient ??
      (made.current ??= await api.post<Recipient>('/api/recipients', {
        from_destination_id: source.id,
      }));
    for (const { id } of destinations) await api.put(`/api/destinations/${id}`, { recipient_id });
  }
  return (
    <Card
      title={
        recipient
          ? `${recipient.name}’s login is stored again`
          : `${source.name} is entered ${destinations.length} times`
      }
    >
      <p className="hint login">{loginOf(source)}</p>
      <p>
        {bundles.length > 5 ? count(bundles.length, 'bundle') : listed(bundles)}{' '}
        {bundles.length > 1 ? 'each keep their' : 'keeps its'} own copy of this login. With a
        recipient, a new password is typed once.
      </p>
      {!recipient && (
        <Select
          label="Keep the password of"
          options={destinations.map((each) => [
            String(each.id),
            `${each.name} in ${bundleOf(each)}`,
          ])}
          value={String(source.id)}
          onChange={setSourceId}
        />
      )}
      <p className="muted">
        All will then use {recipient ? 'the recipient’s' : 'that one’s'} password and connection
        settings. Their folders, rules and requirements stay as they are.
      </p>
      <div className="row">
        <CommandButton className="primary" run={link}>
          {recipient ? `Use ${recipient.name}` : 'Make one recipient'}
        </CommandButton>
      </div>
    </Card>
  );
}
