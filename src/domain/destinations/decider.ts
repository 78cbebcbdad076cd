import { changesTo, isEmpty } from '../../common/changes';
import {
  SERVER_TYPES,
  type DestinationEvent,
  type DestinationSettings,
  type ServerSettings,
} from './events';

export type Destination = DestinationSettings & {
  id: number;
  bundleId: number;
  createdAt: string;
  updatedAt: string;
  /** The last change or retry, either of which is a reason to try at once. */
  wokenAt: string;
  /** The end of the last pause. */
  resumedAt: string;
};

export type ServerDestination = Destination & ServerSettings;
export type Gallery = Destination & { type: 'gallery' };

export function isServer<Settings extends DestinationSettings>(
  settings: Settings,
): settings is Settings & ServerSettings {
  return SERVER_TYPES.some((type) => type === settings.type);
}

export function isLiveGallery(
  destination: Destination | undefined,
  at: string,
): destination is Gallery {
  return (
    destination?.type === 'gallery' &&
    (destination.expiresAt === null || at < destination.expiresAt)
  );
}

export function evolveDestination(
  destination: Destination | undefined,
  event: DestinationEvent,
): Destination | undefined {
  switch (event.type) {
    case 'DestinationCreated': {
      const { settings, destinationId, bundleId, at } = event;
      return {
        ...settings,
        id: destinationId,
        bundleId,
        createdAt: at,
        updatedAt: at,
        wokenAt: at,
        resumedAt: at,
      };
    }
    case 'DestinationUpdated':
      return (
        destination &&
        ({
          ...destination,
          ...event.changes,
          updatedAt: event.at,
          wokenAt: event.at,
          resumedAt: event.changes.enabled ? event.at : destination.resumedAt,
        } as Destination)
      );
    case 'DestinationWoken':
      return destination && { ...destination, wokenAt: event.at };
    case 'DestinationDeleted':
      return undefined;
  }
}

export function updateDestination(
  destination: Destination,
  wanted: Partial<DestinationSettings>,
  at: string,
): DestinationEvent[] {
  const changes = changesTo<DestinationSettings>(destination, wanted);
  const { id: destinationId, bundleId } = destination;
  return isEmpty(changes)
    ? []
    : [{ type: 'DestinationUpdated', at, bundleId, destinationId, changes }];
}

/** The same for all destinations on one recipient, which share its outages. */
export function serverKeyOf({ id, recipientId }: Pick<Destination, 'id' | 'recipientId'>): string {
  return recipientId === null ? `destination ${id}` : `recipient ${recipientId}`;
}

/** When a delivery stops being retried. The hours start again after a pause, so nothing expires in one. */
export function giveUpTime({ resumedAt, retryHours }: Destination, waitingSince: string): number {
  return Math.max(Date.parse(waitingSince), Date.parse(resumedAt)) + retryHours * 3_600_000;
}
