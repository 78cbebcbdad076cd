import { withoutSecrets } from '../../src/domain/destinations/connection';
import {
  evolveDestination,
  isServer,
  type Destination,
} from '../../src/domain/destinations/decider';
import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

export const destinationsModel: Projection<Destination, DestinationEvent> = {
  collection: 'destinations',
  version: 6,
  events: {
    DestinationCreated: true,
    DestinationUpdated: true,
    DestinationWoken: true,
    DestinationDeleted: true,
  },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    const destination = evolveDestination(before, event);
    return destination && isServer(destination) ? withoutSecrets(destination) : destination;
  },
  index: ({ id, bundleId, recipientId }) => ({
    order: orderOfId(id),
    tags: [`bundle:${bundleId}`, ...(recipientId === null ? [] : [`recipient:${recipientId}`])],
  }),
};
