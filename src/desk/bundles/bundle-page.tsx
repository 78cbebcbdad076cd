import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { CaptionsTab } from '../arrival/captions-tab';
import { DestinationsTab } from '../destinations/destinations-tab';
import { RulesTab } from '../rules/rules-tab';
import { NotFound, Page } from '../ui/page';
import { Notice } from '../ui/status';
import { CameraTab } from './camera-tab';
import { SettingsTab } from './settings-tab';
import { WithBundle } from './with-bundle';

const TABS = [
  { key: '', label: 'Destinations', Tab: DestinationsTab },
  { key: 'captions', label: 'Captions', Tab: CaptionsTab },
  { key: 'rules', label: 'Rules', Tab: RulesTab },
  { key: 'camera', label: 'Camera', Tab: CameraTab },
  { key: 'settings', label: 'Settings', Tab: SettingsTab, forManagers: true },
];

export function BundlePage({ id, tab }: { id: number; tab: string }): ReactElement {
  return (
    <WithBundle id={id}>
      {(props) => {
        const tabs = TABS.filter(({ forManagers }) => props.canEdit || !forManagers);
        const Tab = tabs.find(({ key }) => key === tab)?.Tab;
        if (!Tab) return <NotFound what="page" />;
        return (
          <Page title={props.bundle.name} back={{ href: '/bundles', label: 'Bundles' }}>
            <nav className="tabs" aria-label="Bundle">
              {tabs.map(({ key, label }) => (
                <Link
                  key={key}
                  href={`/bundles/${id}${key && `/${key}`}`}
                  aria-current={key === tab ? 'page' : undefined}
                >
                  {label}
                </Link>
              ))}
            </nav>
            {!props.canEdit && (
              <Notice tone="note">
                You can upload to this bundle. Only its owner can change it.
              </Notice>
            )}
            <Tab {...props} />
          </Page>
        );
      }}
    </WithBundle>
  );
}
