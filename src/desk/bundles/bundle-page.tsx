import type { ReactElement } from 'react';
import { CaptionsTab } from '../arrival/captions-tab';
import { DestinationsTab } from '../destinations/destinations-tab';
import { RulesTab } from '../rules/rules-tab';
import { NotFound, Page } from '../ui/page';
import { Notice } from '../ui/status';
import { Tabs } from '../ui/tabs';
import { ArchivedNotice } from './archive';
import { CopyLink } from './bundle-tile';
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
        const { bundle, canEdit } = props;
        const tabs = TABS.filter(({ forManagers }) => canEdit || !forManagers);
        const Tab = tabs.find(({ key }) => key === tab)?.Tab;
        if (!Tab) return <NotFound what="page" />;
        return (
          <Page
            title={bundle.name}
            back={{ href: '/bundles', label: 'Bundles' }}
            actions={canEdit && <CopyLink bundle={bundle} />}
          >
            <Tabs
              label="Bundle"
              tabs={tabs.map(({ key, label }) => ({
                href: `/bundles/${id}${key && `/${key}`}`,
                label,
              }))}
            />
            {bundle.archived && <ArchivedNotice {...props} />}
            {!canEdit && !bundle.archived && (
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
