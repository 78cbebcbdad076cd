import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useCommand } from '../api/queries';
import type { Bundle, CreatedUser, User } from '../api/types';
import { CameraCard } from '../bundles/camera-card';
import { useDraft } from '../ui/drafts';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Page } from '../ui/page';
import { Notice } from '../ui/status';
import { suggestLogin } from './camera-login';
import { bundlesOf, NO_MEMBERSHIPS, saveMemberships } from './memberships';
import { requireStrong } from './password-strength';
import { NewPassword } from './passwords';
import { AccessFields, BACK_TO_USERS, blameTakenName } from './user-fields';

export function NewUser({ users, bundles }: { users: User[]; bundles: Bundle[] }): ReactElement {
  const { values, bind, discard } = useDraft('new user', {
    username: '',
    password: '',
    // Follows the user name until it is typed in.
    ftp_username: undefined as string | undefined,
    is_admin: false,
    ...NO_MEMBERSHIPS,
  });
  const { username, password, is_admin } = values;
  const suggestion = suggestLogin(
    username,
    users.map((user) => user.ftp_username),
  );
  const create = useCommand(async (api) => {
    const ftp_username = values.ftp_username?.trim() || suggestion || undefined;
    requireStrong('password', password, [username, ftp_username ?? '']);
    const user = await api
      .post<CreatedUser>('/api/users', { username, password, ftp_username, is_admin })
      .catch(blameTakenName);
    // The user exists now, and their FTP password must be shown even if a bundle fails.
    const failure = await saveMemberships(api, user.id, bundles, values).then(
      () => undefined,
      (error: unknown) => (error as Error).message,
    );
    return { user, failure };
  }, discard);

  if (create.data) {
    const { user, failure } = create.data;
    return (
      <Page narrow title={`${user.username} can now sign in`} back={BACK_TO_USERS}>
        <Notice tone="note" role="status">
          Note the FTP password now. It is not shown again.
        </Notice>
        {failure && (
          <Notice tone="bad" role="alert">
            {failure} Tick it again on their page.
          </Notice>
        )}
        <CameraCard
          login={user.ftp_username}
          password={<code>{user.ftp_password}</code>}
          bundles={bundlesOf(user.id, bundles)}
        />
        <div className="row">
          <Link className="button primary" href="/users">
            Done
          </Link>
        </div>
      </Page>
    );
  }
  return (
    <Page narrow title="New user" back={BACK_TO_USERS}>
      <div className="card">
        <Form command={create} onSubmit={create.mutate} submit="Create user">
          <TextField label="User name" {...bind('username')} />
          <NewPassword
            label="Desk password"
            hint="Their FTP password is made for them."
            {...bind('password')}
          />
          <TextField
            label="FTP user name"
            hint="It is typed into the camera, so keep to plain letters and digits."
            placeholder={suggestion}
            {...bind('ftp_username')}
            value={values.ftp_username ?? suggestion}
          />
          <AccessFields {...{ bind, bundles }} />
        </Form>
      </div>
    </Page>
  );
}
