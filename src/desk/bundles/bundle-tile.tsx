import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { mayManage, useDestinations, useMe } from '../api/queries';
import type { Bundle } from '../api/types';
import { destinationsUsed } from '../rules/edits';
import { Chip } from '../ui/status';
import { count } from '../words/format';

export function CopyLink({ bundle: { id, name } }: { bundle: Bundle }): ReactElement {
  return (
    <Link className="button" href={`/bundles/${id}/copy`} aria-label={`Copy ${name}`}>
      <Copy aria-hidden />
      Copy
    </Link>
  );
}

export function BundleTiles({ bundles }: { bundles: Bundle[] }): ReactElement {
  const me = useMe();
  const destinations = useDestinations().data ?? [];
  return (
    <ul className="tiles">
      {bundles.map((bundle) => {
        const { id, name, description, upload_folder, rules, archived } = bundle;
        const own = destinations.filter(({ bundle_id }) => bundle_id === id);
        return (
          <li key={id} className="card tile bundle-tile">
            <div>
              <h2>
                <Link href={`/bundles/${id}`}>{name}</Link>
              </h2>
              {description && <p>{description}</p>}
              <p className="muted">
                <code>{upload_folder}</code> · {count(own.length, 'destination')}
              </p>
              {id === me.default_bundle_id && (
                <Chip tone={archived ? 'bad' : 'good'}>Your default</Chip>
              )}
              {!archived && destinationsUsed(rules).size === 0 && (
                <Chip tone="note">Sends nothing yet</Chip>
              )}
            </div>
            {mayManage(me, bundle) && <CopyLink bundle={bundle} />}
          </li>
        );
      })}
    </ul>
  );
}
