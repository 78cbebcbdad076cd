import { Package, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useLocation } from 'wouter';
import { useBundles, useCommand } from '../api/queries';
import type { Bundle } from '../api/types';
import { BundlesTabs } from '../shell/section-tabs';
import { useDraft } from '../ui/drafts';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Empty, Loaded, Page } from '../ui/page';
import { isOpen } from './archived';
import { BundleTiles } from './bundle-tile';

export function BundlesPage(): ReactElement {
  return (
    <Page
      title="Bundles"
      actions={
        <Link className="button primary" href="/bundles/new">
          <Plus aria-hidden />
          New bundle
        </Link>
      }
    >
      <BundlesTabs />
      <Loaded query={useBundles()}>
        {(bundles) =>
          bundles.length === 0 ? (
            <Empty icon={Package} title="No bundles yet">
              <p>
                A bundle is an upload folder with its own destinations and rules. Make one for each
                client or kind of event.
              </p>
            </Empty>
          ) : (
            <Bundles bundles={bundles} />
          )
        }
      </Loaded>
    </Page>
  );
}

function Bundles({ bundles }: { bundles: Bundle[] }): ReactElement {
  // The newest is the one that is in use, and the one to copy for next week.
  const newestFirst = bundles.toReversed();
  const archived = newestFirst.filter((each) => !isOpen(each));
  return (
    <>
      <BundleTiles bundles={newestFirst.filter(isOpen)} />
      {archived.length > 0 && (
        <details>
          <summary>Archived ({archived.length})</summary>
          <BundleTiles bundles={archived} />
        </details>
      )}
    </>
  );
}

export function NewBundlePage(): ReactElement {
  const [, navigate] = useLocation();
  const { values, bind, discard } = useDraft('new bundle', { name: '', description: '' });
  const create = useCommand(
    (api) =>
      api.post<Bundle>('/api/bundles', { ...values, description: values.description || null }),
    ({ id }) => {
      navigate(`/bundles/${id}`, { replace: true });
      discard();
    },
  );
  return (
    <Page narrow title="New bundle" back={{ href: '/bundles', label: 'Bundles' }}>
      <div className="card">
        <Form command={create} onSubmit={create.mutate} submit="Create bundle">
          <TextField label="Name" {...bind('name')} />
          <TextField label="Description (optional)" {...bind('description')} />
        </Form>
      </div>
    </Page>
  );
}
