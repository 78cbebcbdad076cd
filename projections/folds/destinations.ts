import { withoutSecrets } from '../../src/domain/destinations/connection';
import { evolveDestination, type Destination } from '../../src/domain/destinations/decider';
import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

export const destinationsModel: Projection<Destination, DestinationEvent> = {
  collection: 'destinations',
  version: 5,
  events: {
    DestinationCreated: true,
    DestinationUpdated: true,
    DestinationWoken: true,
    DestinationDeleted: true,
  },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    const destination = evolveDestination(before, event);
    return destination && withoutSecrets(destination);
  },
  index: ({ id, bundleId, recipientId }) => ({
    order: orderOfId(id),
    tags: [`bundle:${bundleId}`, ...(recipientId === null ? [] : [`recipient:${recipientId}`])],
  }),
};
