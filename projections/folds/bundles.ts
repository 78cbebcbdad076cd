import { evolveBundle, type Bundle } from '../../src/domain/bundles/decider';
import type { BundleEvent } from '../../src/domain/bundles/events';
import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

/** Destinations have a read model of their own, so `destinations` stays empty here. */
export const bundlesModel: Projection<Bundle, Exclude<BundleEvent, DestinationEvent>> = {
  collection: 'bundles',
  version: 1,
  events: { BundleCreated: true, BundleUpdated: true, BundleDeleted: true },
  idOf: (event) => event.bundleId,
  fold: evolveBundle,
  index: ({ id, ownerId, memberIds, deleted }) => ({
    order: orderOfId(id),
    tags: [...new Set([ownerId, ...memberIds])]
      .map((userId) => `user:${userId}`)
      .concat(deleted ? [] : ['live']),
  }),
};
