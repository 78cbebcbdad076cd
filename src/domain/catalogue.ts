import type { BundleEvent } from './bundles/events';
import type { NameEvent } from '../application/log/remote-names';
import type { JobEvent } from './jobs/events';
import type { VersionEvent } from './deliveries/versions';
import type { NewEvent, StoredEvent } from '../stores/event-store';
import type { UploadEvent } from './uploads/events';
import type { UserEvent } from './users/events';
import type { SessionEvent } from './users/session';
import type { IdEvent } from '../application/log/ids';

export type DomainEvent =
  | UserEvent
  | SessionEvent
  | BundleEvent
  | JobEvent
  | UploadEvent
  | IdEvent
  | VersionEvent
  | NameEvent;

type Upcast = (data: Record<string, unknown>) => Record<string, unknown>;

/**
 * Every type of event, with the steps that lift its older shapes: the first turns version 1 into
 * version 2, and so on. A type's current version is one more than its number of steps.
 */
export const UPCASTS: Record<DomainEvent['type'], Upcast[]> = {
  IdAllocated: [],
  UserCreated: [],
  UserUpdated: [],
  UserDeleted: [],
  SessionRenewed: [],
  SessionEnded: [],
  BundleCreated: [],
  BundleUpdated: [],
  BundleDeleted: [],
  DestinationCreated: [],
  DestinationUpdated: [],
  DestinationWoken: [],
  DestinationDeleted: [],
  NameReserved: [],
  VersionUploaded: [],
  UploadAccepted: [],
  UploadNoted: [],
  MetadataExtracted: [],
  JobRouted: [],
  JobFailed: [],
  CopyPrepared: [],
  DeliveryAttemptFailed: [],
  PictureDelivered: [],
  DeliveryFailed: [],
  DeliveryCancelled: [],
  DeliverySkipped: [],
  DeliveryHeld: [],
  DeliveryReopened: [],
  DeliveryWoken: [],
  RetryRequested: [],
  RoutingCancelled: [],
  OriginalRemoved: [],
  WorkflowEnded: [],
};

/** An event written by a newer release. Skipping it would give wrong answers, so its reader stops. */
export class UnknownEventError extends Error {
  override name = 'UnknownEventError';

  constructor({ type, version, stream, revision }: StoredEvent) {
    super(
      `Event ${revision} of stream ${stream} is ${type} version ${version}, which this release does not know. Upgrade ImageBundle to the release that wrote it.`,
    );
  }
}

export function encodeEvent({ type, ...data }: DomainEvent, id: string): NewEvent {
  return { id, type, version: UPCASTS[type].length + 1, data };
}

export function decodeEvent(stored: StoredEvent): DomainEvent {
  const { type, version, data } = stored;
  const steps = Object.hasOwn(UPCASTS, type) ? UPCASTS[type as DomainEvent['type']] : undefined;
  if (!steps || version > steps.length + 1) throw new UnknownEventError(stored);
  const current = steps.slice(version - 1).reduce((shape, upcast) => upcast(shape), data);
  return { ...current, type } as DomainEvent;
}
