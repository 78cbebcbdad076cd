import type { ReactElement } from 'react';
import { Tabs } from '../ui/tabs';

// Pages that share a place in the main bar.
const BUNDLES = [
  { href: '/bundles', label: 'All bundles' },
  { href: '/recipients', label: 'Recipients' },
];
const ACCOUNT = [
  { href: '/account', label: 'Settings' },
  { href: '/alerts', label: 'Alerts' },
];

export const BundlesTabs = (): ReactElement => (
  <Tabs label="Bundles and recipients" tabs={BUNDLES} />
);
export const AccountTabs = (): ReactElement => <Tabs label="Account" tabs={ACCOUNT} />;
