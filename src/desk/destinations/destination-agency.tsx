import { useId, type ReactElement } from 'react';
import { Link } from 'wouter';
import { useDestinations, useMe } from '../api/queries';
import type { Recipient } from '../api/types';
import { hasFurtherRules } from '../rules/wishes';
import { Checkbox, TextField } from '../ui/fields';
import { Notice } from '../ui/status';
import type { DestinationDraft } from './destination-draft';
import { LoginFields } from './login-fields';
import { loginInWords } from './login-values';
import { hasLogin } from './ways';

interface Props {
  draft: DestinationDraft;
  recipients: Recipient[];
}

/** A new destination takes a recipient's login as it is. A saved one may change it, if it is the user's. */
export function editsLogin({ saved, recipient }: DestinationDraft): boolean {
  return saved ? saved.recipient_id === null || recipient !== undefined : !recipient;
}

export function AgencyFields({ draft, recipients }: Props): ReactElement {
  const me = useMe();
  const { bundle, saved, recipient, values, bind, edit } = draft;
  // An admin is given everybody's.
  const offered = recipients
    .filter(({ owner_id }) => owner_id === me.id || owner_id === bundle.owner_id)
    .toSorted((a, b) => a.name.localeCompare(b.name));
  const mayChoose = !saved && offered.length > 0 && values.addedId === undefined;
  const login = saved && hasLogin(saved) ? saved : undefined;
  const fixedLogin = editsLogin(draft) ? undefined : (login ?? recipient);
  return (
    <>
      {mayChoose && <RecipientPicker draft={draft} recipients={offered} />}
      {(saved ?? !recipient) && <TextField label="Name" {...bind('name')} />}
      {fixedLogin && <p>{loginInWords(fixedLogin)}</p>}
      <LoginNote draft={draft} />
      {!fixedLogin && (
        <LoginFields
          draft={draft}
          saved={login}
          onFolder={(remote_path) => edit({ remote_path })}
        />
      )}
      {mayChoose && !recipient && <KnownLogin draft={draft} recipients={offered} />}
      {saved?.recipient_id === null && (
        <Checkbox label="Keep as a recipient, for other bundles" {...bind('becomesRecipient')} />
      )}
    </>
  );
}

function RecipientPicker({ draft: { recipient, edit }, recipients }: Props): ReactElement {
  const group = useId();
  const isAmbiguous = (name: string): boolean =>
    recipients.filter((each) => each.name === name).length > 1;
  const options = recipients.map(({ id, name, username, host }) => ({
    id,
    label: isAmbiguous(name) ? `${name} (${username} at ${host})` : name,
  }));
  return (
    <div className="row picker" role="radiogroup" aria-label="Recipient">
      {[...options, { id: undefined, label: 'A new agency' }].map(({ id, label }) => (
        <label key={id ?? 'new'} className="check">
          <input
            type="radio"
            name={group}
            checked={id === recipient?.id}
            onChange={() => edit({ chosenId: id })}
          />
          <span>{label}</span>
        </label>
      ))}
    </div>
  );
}

function LoginNote({ draft }: Pick<Props, 'draft'>): ReactElement | null {
  const { bundle, saved, recipient, model } = draft;
  const destinations = useDestinations().data ?? [];
  if (!recipient) {
    if (saved?.recipient_id === null) return null;
    return (
      <p className="hint">
        {saved
          ? 'This login belongs to somebody else’s recipient. Only they or an admin can change it.'
          : 'You enter its login once. It is kept as a recipient, to choose in other bundles.'}
      </p>
    );
  }
  const link = <Link href={`/recipients/${recipient.id}`}>{recipient.name}</Link>;
  if (saved) {
    const { size } = new Set(
      destinations.flatMap((each) => (each.recipient_id === recipient.id ? each.bundle_id : [])),
    );
    return (
      <Notice tone="note">
        The login below is that of the recipient {link}. A change to it reaches all of its bundles
        {size > 1 && ` (${size})`}.
      </Notice>
    );
  }
  return (
    <p className="hint">
      The login is that of the recipient {link}.
      {model?.bundle.id === bundle.id && ' It is in this bundle already.'}
      {model && ` The rest is filled in as it is in “${model.bundle.name}”`}
      {model &&
        (hasFurtherRules(model.bundle.rules, model.destination.id)
          ? ', without what only the Rules tab can say.'
          : '.')}
    </p>
  );
}

/** A second recipient with the same login would need each new password a second time. */
function KnownLogin({ draft: { values, edit }, recipients }: Props): ReactElement | null {
  const typed = loginInWords({ ...values, host: values.host.trim().toLowerCase() });
  const known = recipients.find(
    (each) => loginInWords({ ...each, host: each.host.toLowerCase() }) === typed,
  );
  if (!known) return null;
  return (
    <Notice tone="note" role="status">
      <p>You have this login already, as {known.name}.</p>
      <div className="row">
        <button type="button" onClick={() => edit({ chosenId: known.id })}>
          Use {known.name}
        </button>
      </div>
    </Notice>
  );
}
