import { peopleOf } from '../../src/domain/bundles/access';
import { evolveBundle, type Bundle } from '../../src/domain/bundles/decider';
import type { BundleEvent } from '../../src/domain/bundles/events';
import type { CodeFileEvent } from '../../src/domain/captions/events';
import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

/** Destinations have a read model of their own, and code files are read from the log, so both stay empty here. */
export const bundlesModel: Projection<
  Bundle,
  Exclude<BundleEvent, DestinationEvent | CodeFileEvent>
> = {
  collection: 'bundles',
  version: 4,
  events: { BundleCreated: true, BundleUpdated: true, BundleDeleted: true },
  idOf: (event) => event.bundleId,
  fold: evolveBundle,
  index: (bundle) => ({
    order: orderOfId(bundle.id),
    tags: [
      ...peopleOf(bundle).map((userId) => `user:${userId}`),
      `archived:${String(bundle.archived)}`,
      ...(bundle.deleted ? [] : ['live']),
    ],
  }),
};
