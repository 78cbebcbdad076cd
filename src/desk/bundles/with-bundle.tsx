import type { ReactElement } from 'react';
import { mayManage, useBundles, useDestinations, useMe } from '../api/queries';
import type { Bundle, Destination } from '../api/types';
import { Loaded, NotFound } from '../ui/page';

export interface BundleProps {
  bundle: Bundle;
  destinations: Destination[];
  canEdit: boolean;
}

export function WithBundle({
  id,
  children,
}: {
  id: number;
  children: (props: BundleProps) => ReactElement;
}): ReactElement {
  const me = useMe();
  const destinations = useDestinations();
  return (
    <Loaded query={useBundles()}>
      {(bundles) => {
        const bundle = bundles.find((each) => each.id === id);
        if (!bundle) return <NotFound what="bundle" />;
        return (
          <Loaded query={destinations}>
            {(all) =>
              children({
                bundle,
                destinations: all.filter(({ bundle_id }) => bundle_id === id),
                canEdit: mayManage(me, bundle),
              })
            }
          </Loaded>
        );
      }}
    </Loaded>
  );
}
