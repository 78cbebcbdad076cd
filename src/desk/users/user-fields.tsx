import type { ReactElement } from 'react';
import { blame, hasStatus } from '../api/problem';
import type { Bundle } from '../api/types';
import type { Draft } from '../ui/drafts';
import { Checkbox, IdPicker } from '../ui/fields';
import type { Memberships } from './memberships';

export const BACK_TO_USERS = { href: '/users', label: 'Users' };

export function blameTakenName(error: Error): never {
  if (!hasStatus(error, 409) || !error.message.endsWith('is taken')) throw error;
  throw blame(error.message.startsWith('The FTP') ? 'ftp_username' : 'username', error);
}

export function AccessFields({
  bind,
  bundles,
}: Pick<Draft<Memberships & { is_admin: boolean }>, 'bind'> & { bundles: Bundle[] }): ReactElement {
  const choice = { options: bundles, stranger: (id: number) => `Bundle ${id}` };
  return (
    <>
      {bundles.length > 0 && (
        <>
          <IdPicker
            label="Member of"
            hint="They can upload to these bundles and see their pictures."
            {...choice}
            {...bind('member_ids')}
          />
          <IdPicker
            label="Editor of"
            hint="They can also send, correct and withdraw anyone's pictures there."
            {...choice}
            {...bind('editor_ids')}
          />
        </>
      )}
      <Checkbox label="Admin: sees everything and manages users" {...bind('is_admin')} />
    </>
  );
}
