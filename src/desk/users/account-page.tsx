import { useMutation } from '@tanstack/react-query';
import { LogOut, Users } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { useBundles, useCommand, useMe } from '../api/queries';
import { bundleOptions, isOpen } from '../bundles/archived';
import { useServices } from '../services';
import { AccountTabs } from '../shell/section-tabs';
import { chooseTheme, chosenTheme } from '../shell/theme';
import { optionsOf, Select } from '../ui/fields';
import { Card, Facts, Page } from '../ui/page';
import { Failure, Notice } from '../ui/status';
import { Passwords } from './passwords';

const THEMES = { system: 'As this device', light: 'Light (best in sunlight)', dark: 'Dark' };

export function AccountPage(): ReactElement {
  const { session } = useServices();
  const me = useMe();
  const bundles = useBundles().data?.filter(
    (each) => isOpen(each) || each.id === me.default_bundle_id,
  );
  const [theme, setTheme] = useState(chosenTheme);
  const signOut = useMutation({ mutationFn: () => session.signOut() });
  const setDefault = useCommand((api, id: string) =>
    api.put(`/api/users/${me.id}`, { default_bundle_id: Number(id) || null }),
  );
  return (
    <Page
      title="Account"
      actions={
        <button type="button" aria-busy={signOut.isPending} onClick={() => signOut.mutate()}>
          <LogOut aria-hidden />
          Sign out
        </button>
      }
    >
      <AccountTabs />
      <Failure error={signOut.error} />
      <div className="columns">
        <Card title={me.username}>
          <Facts
            facts={[
              ['Role', me.is_admin ? 'Admin' : 'Photographer'],
              ['FTP user name', <code>{me.ftp_username}</code>],
              ['User number', me.id],
            ]}
          />
          <Select
            label="Default bundle"
            hint="Takes the pictures that you upload outside any bundle's folder."
            options={[['', 'None: refuse them'], ...bundleOptions(bundles)]}
            value={setDefault.isPending ? setDefault.variables : String(me.default_bundle_id ?? '')}
            onChange={setDefault.mutate}
          />
          {bundles?.some(({ archived }) => archived) && (
            <Notice tone="note">
              That bundle is archived, so those pictures are refused. Choose another.
            </Notice>
          )}
          <Failure error={setDefault.error} />
          <Select<string>
            label="Theme"
            options={optionsOf(THEMES)}
            value={theme}
            onChange={(next) => {
              chooseTheme(next);
              setTheme(next);
            }}
          />
          <div className="row">
            {me.is_admin && (
              <Link className="button" href="/users">
                <Users aria-hidden />
                Manage users
              </Link>
            )}
            <a className="button quiet" href="/docs">
              API reference
            </a>
          </div>
        </Card>
        <div className="stack loose">
          <Passwords user={me} />
        </div>
      </div>
    </Page>
  );
}
