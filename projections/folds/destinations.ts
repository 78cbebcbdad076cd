import { evolveDestination, type Destination } from '../../src/domain/destinations/decider';
import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

export const destinationsModel: Projection<Destination, DestinationEvent> = {
  collection: 'destinations',
  version: 4,
  events: {
    DestinationCreated: true,
    DestinationUpdated: true,
    DestinationWoken: true,
    DestinationDeleted: true,
  },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    const destination = evolveDestination(before, event);
    return (
      destination && {
        ...destination,
        sealedPassword: blank(destination.sealedPassword),
        sealedPrivateKey: blank(destination.sealedPrivateKey),
      }
    );
  },
  index: ({ id, bundleId }) => ({ order: orderOfId(id), tags: [`bundle:${bundleId}`] }),
};

/** A read model may know that there is a secret, but never holds it, even sealed. */
function blank(sealed: string | null): '' | null {
  return sealed === null ? null : '';
}
