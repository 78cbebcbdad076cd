import { useState, type ReactElement } from 'react';
import { blame, hasStatus } from '../api/problem';
import { useCommand, useMe } from '../api/queries';
import type { Session } from '../api/session';
import type { User } from '../api/types';
import { useServices } from '../services';
import { Checkbox, TextField, type Editing } from '../ui/fields';
import { Form } from '../ui/form';
import { Card } from '../ui/page';
import { requireStrong, SHORTEST_PASSWORD } from './password-strength';

export function NewPassword(
  field: Editing<string> & { label: string; path: string; hint: string },
): ReactElement {
  const [isShown, setShown] = useState(false);
  return (
    <div>
      <TextField
        {...field}
        hint={`At least ${SHORTEST_PASSWORD} characters. ${field.hint}`}
        type={isShown ? 'text' : 'password'}
        autoComplete="new-password"
      />
      <Checkbox label="Show it" value={isShown} onChange={setShown} />
    </div>
  );
}

/** By signing in with it: a wrong one counts as a failed login, and leaves the session as it is. */
async function checkCurrent(session: Session, { username }: User, password: string): Promise<void> {
  if (!password) throw blame('current', new Error('Type the one that you signed in with.'));
  await session.signIn(username, password).catch((error: unknown) => {
    if (hasStatus(error, 401))
      throw blame('current', new Error('This is not your current desk password.'));
    throw error;
  });
}

export function Passwords({ user }: { user: User }): ReactElement {
  const { session } = useServices();
  const isMe = useMe().id === user.id;
  const [current, setCurrent] = useState('');
  const [password, setPassword] = useState('');
  const [ftpPassword, setFtpPassword] = useState('');
  const path = `/api/users/${user.id}`;
  const names = [user.username, user.ftp_username];
  const change = useCommand(
    async (api) => {
      // First, so that a weak password costs no login attempt.
      requireStrong('password', password, names);
      if (isMe) {
        await checkCurrent(session, user, current);
        await session.changePassword(user, password);
      } else await api.put(path, { password });
    },
    () => {
      setCurrent('');
      setPassword('');
    },
  );
  const changeFtp = useCommand(
    (api) => {
      requireStrong('ftp_password', ftpPassword, names);
      return api.put(path, { ftp_password: ftpPassword });
    },
    () => setFtpPassword(''),
  );
  return (
    <>
      <Card title="Desk password">
        <Form
          command={change}
          onSubmit={change.mutate}
          submit="Change desk password"
          done={!password && 'Changed'}
        >
          {isMe && (
            <TextField
              label="Current desk password"
              path="current"
              type="password"
              autoComplete="current-password"
              value={current}
              onChange={setCurrent}
            />
          )}
          <NewPassword
            label="New desk password"
            path="password"
            hint={`Changing it signs ${isMe ? 'you out on every other' : 'them out on every'} device.`}
            value={password}
            onChange={setPassword}
          />
        </Form>
      </Card>
      <Card title="FTP password">
        <Form
          command={changeFtp}
          onSubmit={changeFtp.mutate}
          submit="Change FTP password"
          done={!ftpPassword && 'Changed'}
        >
          <NewPassword
            label="New FTP password"
            path="ftp_password"
            hint="Cameras with the old one can no longer log in."
            value={ftpPassword}
            onChange={setFtpPassword}
          />
        </Form>
      </Card>
    </>
  );
}
