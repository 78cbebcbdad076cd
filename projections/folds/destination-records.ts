import type { DestinationEvent } from '../../src/domain/destinations/events';
import { orderOfId, type Projection } from '../projection';

/** What a list of deliveries needs of a destination, also after its deletion. */
export interface DestinationRecord {
  id: number;
  bundleId: number;
  name: string;
  /** Oldest first. The first holds from the start. */
  links: { recipientId: number | null; from: string }[];
}

export function recipientAt({ links }: DestinationRecord, at: string): number | null {
  return links.findLast(({ from }) => from <= at)?.recipientId ?? null;
}

export const destinationRecordsModel: Projection<
  DestinationRecord,
  Extract<DestinationEvent, { type: 'DestinationCreated' | 'DestinationUpdated' }>
> = {
  collection: 'destination_records',
  version: 1,
  events: { DestinationCreated: true, DestinationUpdated: true },
  idOf: (event) => event.destinationId,
  fold(before, event) {
    if (event.type === 'DestinationCreated') {
      const { name, recipientId } = event.settings;
      const links = [{ recipientId, from: '' }];
      return { id: event.destinationId, bundleId: event.bundleId, name, links };
    }
    if (!before) return undefined;
    const { name = before.name, recipientId } = event.changes;
    if (recipientId === undefined) return { ...before, name };
    // A recipient with the login that the destination had is the agency that it sent to all along.
    const last = before.links.at(-1);
    const isSameAgency =
      last?.recipientId === null && !('host' in event.changes || 'username' in event.changes);
    const links = isSameAgency
      ? [...before.links.slice(0, -1), { ...last, recipientId }]
      : [...before.links, { recipientId, from: event.at }];
    return { ...before, name, links };
  },
  index: ({ id, bundleId, links }) => ({
    order: orderOfId(id),
    tags: [
      `bundle:${bundleId}`,
      ...new Set(
        links.flatMap(({ recipientId }) => (recipientId ? `recipient:${recipientId}` : [])),
      ),
    ],
  }),
};
