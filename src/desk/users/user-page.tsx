import type { ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useBundles, useCommand, useMe, useUsers } from '../api/queries';
import type { Bundle, User } from '../api/types';
import { isOpen } from '../bundles/archived';
import { CameraCard } from '../bundles/camera-card';
import { DeleteCard } from '../ui/delete-card';
import { useDraft } from '../ui/drafts';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Card, Loaded, NotFound, Page } from '../ui/page';
import { bundlesOf, membershipsOf, saveMemberships } from './memberships';
import { NewUser } from './new-user';
import { Passwords } from './passwords';
import { AccessFields, BACK_TO_USERS, blameTakenName } from './user-fields';

/** `id` is `new` for one who does not exist yet. */
export function UserPage({ id }: { id: string }): ReactElement {
  const [usersQuery, bundlesQuery] = [useUsers(), useBundles()];
  if (!useMe().is_admin) return <NotFound what="page" />;
  return (
    <Loaded query={usersQuery}>
      {(users) => (
        <Loaded query={bundlesQuery}>
          {(all) => {
            const bundles = all.filter(isOpen);
            if (id === 'new') return <NewUser {...{ users, bundles }} />;
            const user = users.find((each) => String(each.id) === id);
            return user ? <SavedUser {...{ user, bundles }} /> : <NotFound what="user" />;
          }}
        </Loaded>
      )}
    </Loaded>
  );
}

function SavedUser({ user, bundles }: { user: User; bundles: Bundle[] }): ReactElement {
  const [, navigate] = useLocation();
  const ofOthers = bundles.filter(({ owner_id }) => owner_id !== user.id);
  const { values, bind, discard, sending, settle, isEdited } = useDraft(`user ${user.id}`, {
    ...user,
    ...membershipsOf(user.id, ofOthers),
  });
  const path = `/api/users/${user.id}`;
  const save = useCommand(async (api) => {
    const { username, ftp_username, is_admin } = sending();
    // First, as an admin who gives up that role can no longer change the bundles of others.
    await saveMemberships(api, user.id, ofOthers, values);
    await api.put(path, { username, ftp_username, is_admin }).catch(blameTakenName);
  }, settle);
  return (
    <Page title={user.username} back={BACK_TO_USERS}>
      <div className="columns">
        <div className="stack loose">
          <Card title="Names and access">
            <Form
              command={save}
              onSubmit={save.mutate}
              submit="Save user"
              done={!isEdited && 'Saved'}
            >
              <TextField label="User name" {...bind('username')} />
              <TextField label="FTP user name" {...bind('ftp_username')} />
              <AccessFields bind={bind} bundles={ofOthers} />
            </Form>
          </Card>
          <CameraCard
            login={user.ftp_username}
            password="The one they were given. If it is lost, set a new one on this page."
            bundles={bundlesOf(user.id, bundles)}
          />
        </div>
        <div className="stack loose">
          <Passwords user={user} />
          <DeleteCard
            noun="user"
            name={user.username}
            consequence="They are signed out, their cameras are locked out, and their bundles pass to you."
            run={(api) => api.delete(path)}
            onDone={() => {
              discard();
              navigate('/users');
            }}
          />
        </div>
      </div>
    </Page>
  );
}
