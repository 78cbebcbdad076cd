import type { ReactElement } from 'react';
import { Route, Switch } from 'wouter';
import { AlertsPage } from '../alerts/alerts-page';
import { BoardPage } from '../board/board-page';
import { BundlePage } from '../bundles/bundle-page';
import { BundlesPage, NewBundlePage } from '../bundles/bundles-page';
import { CopyPage } from '../bundles/copy-page';
import { CaptionPage } from '../captions/caption-page';
import { DeliveriesPage } from '../deliveries/deliveries-page';
import { DestinationPage } from '../destinations/destination-page';
import { HealthPage } from '../destinations/health-page';
import { PicturePage } from '../picture/picture-page';
import { RecipientPage } from '../recipients/recipient-page';
import { RecipientsPage } from '../recipients/recipients-page';
import { NotFound } from '../ui/page';
import { UploadPage } from '../upload/upload-page';
import { AccountPage } from '../users/account-page';
import { UserPage } from '../users/user-page';
import { UsersPage } from '../users/users-page';

/** The server answers these paths with the desk; see `src/rest/desk.ts`. */
export function Routes(): ReactElement {
  return (
    <Switch>
      <Route path="/" component={BoardPage} />
      <Route path="/pictures/:id">{({ id }) => <PicturePage id={id} />}</Route>
      <Route path="/captions/:id?">{({ id }) => <CaptionPage id={id} />}</Route>
      <Route path="/upload" component={UploadPage} />
      <Route path="/health" component={HealthPage} />
      <Route path="/deliveries" component={DeliveriesPage} />
      <Route path="/bundles" component={BundlesPage} />
      <Route path="/bundles/new" component={NewBundlePage} />
      <Route path="/bundles/:bundleId/destinations/:id">
        {({ bundleId, id }) => <DestinationPage key={id} bundleId={Number(bundleId)} id={id} />}
      </Route>
      <Route path="/bundles/:id/copy">{({ id }) => <CopyPage key={id} id={Number(id)} />}</Route>
      <Route path="/bundles/:id/:tab?">
        {({ id, tab }) => <BundlePage key={id} id={Number(id)} tab={tab ?? ''} />}
      </Route>
      <Route path="/recipients" component={RecipientsPage} />
      <Route path="/recipients/:id">{({ id }) => <RecipientPage id={id} />}</Route>
      <Route path="/account" component={AccountPage} />
      <Route path="/alerts" component={AlertsPage} />
      <Route path="/users" component={UsersPage} />
      <Route path="/users/:id">{({ id }) => <UserPage key={id} id={id} />}</Route>
      <Route>
        <NotFound what="page" />
      </Route>
    </Switch>
  );
}
