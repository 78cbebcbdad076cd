import { useEffect, useRef, useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { Problem } from '../api/problem';
import { useCommand } from '../api/queries';
import type { Cause, Recipient } from '../api/types';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { faultInWords, liesInSettings } from '../words/reasons';
import { retryRecipient, testRecipient } from './requests';

/** The way to mend a fault of a recipient's login or server. */
export function LoginRemedy({
  recipient,
  cause,
}: {
  recipient: Recipient;
  cause: Cause | null;
}): ReactElement {
  const [isAsking, setAsking] = useState(false);
  // With a key, the password is only its passphrase.
  if (cause !== 'login_refused' || recipient.has_private_key)
    return (
      <Link
        className={liesInSettings(cause) ? 'button primary' : 'button'}
        href={`/recipients/${recipient.id}`}
      >
        Check settings
      </Link>
    );
  return (
    <>
      <button type="button" className="primary" onClick={() => setAsking(true)}>
        Enter password
      </button>
      {isAsking && <PasswordDialog recipient={recipient} onClose={() => setAsking(false)} />}
    </>
  );
}

function PasswordDialog({
  recipient: { id, name, username, host },
  onClose,
}: {
  recipient: Recipient;
  onClose: () => void;
}): ReactElement {
  const [password, setPassword] = useState('');
  const body = useRef<HTMLDivElement>(null);
  // Typing is all there is to do here, so a phone's keyboard may come up at once.
  useEffect(() => body.current?.querySelector('input')?.focus(), []);
  const mend = useCommand(async (api) => {
    if (!password) throw new Problem('Type the password that the agency gave you.');
    await api.put(`/api/recipients/${id}`, { password });
    // First, as an agency may lock an account that tries a wrong password again and again.
    const { success, cause, message } = await testRecipient(api, id);
    if (!success) throw new Problem(`${faultInWords(name, cause, message)}. Nothing was sent.`);
    await retryRecipient(api, id);
  }, onClose);
  return (
    <Dialog title={`New password for ${name}`} onClose={onClose}>
      <div ref={body}>
        <Form
          command={mend}
          onSubmit={mend.mutate}
          submit="Save and send"
          actions={
            <button type="button" onClick={onClose}>
              Go back
            </button>
          }
        >
          <p>
            It is saved for every bundle that uses {name}. If it works, all that failed there is
            sent.
          </p>
          <TextField
            label="Password"
            path="password"
            type="password"
            autoComplete="new-password"
            hint={`For ${username} at ${host}`}
            value={password}
            onChange={setPassword}
          />
        </Form>
      </div>
      <Link href={`/recipients/${id}`}>Change the user name or server</Link>
    </Dialog>
  );
}
