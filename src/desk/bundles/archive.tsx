import { Archive } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Api } from '../api/client';
import { useMe } from '../api/queries';
import type { Bundle } from '../api/types';
import { boardHref } from '../board/address';
import { deliveriesHref } from '../deliveries/address';
import { CommandButton } from '../ui/buttons';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import type { BundleProps } from './with-bundle';

export const setArchived = (api: Api, { id }: Bundle, archived: boolean): Promise<unknown> =>
  api.put(`/api/bundles/${id}`, { archived });

export function ArchiveCard({ bundle }: { bundle: Bundle }): ReactElement {
  return (
    <Card title="Archive this bundle">
      <p className="muted">
        It takes no more uploads, and is put away below the other bundles. Its pictures and
        deliveries stay, and what is waiting is still sent. You can undo this.
      </p>
      {useMe().default_bundle_id === bundle.id && (
        <Notice tone="note">
          This is your default bundle. Your camera’s pictures are refused until you choose another.
        </Notice>
      )}
      <div className="row">
        <CommandButton run={(api) => setArchived(api, bundle, true)} onDone={() => scrollTo(0, 0)}>
          <Archive aria-hidden />
          Archive
        </CommandButton>
      </div>
    </Card>
  );
}

export function ArchivedNotice({ bundle, canEdit }: BundleProps): ReactElement {
  return (
    <Notice tone="off" role="status">
      <p>This bundle is archived, and takes no uploads.</p>
      <div className="row">
        <Link className="button" href={boardHref({ bundle: bundle.id })}>
          Pictures
        </Link>
        <Link className="button" href={deliveriesHref({ bundle: bundle.id, period: 'all' })}>
          Deliveries
        </Link>
        {canEdit && (
          <CommandButton run={(api) => setArchived(api, bundle, false)}>Unarchive</CommandButton>
        )}
      </div>
    </Notice>
  );
}
