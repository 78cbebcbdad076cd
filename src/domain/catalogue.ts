import type { AlertEvent, ChannelEvent } from './alerts/events';
import type { BundleEvent } from './bundles/events';
import type { CodesStored } from './captions/events';
import type { NameEvent } from './destinations/remote-names';
import type { IdEvent } from './ids';
import type { JobEvent } from './jobs/events';
import type { MemoReceived } from './memos/memo';
import type { ImageEvent } from './pictures/image';
import type { RecipientEvent } from './recipients/events';
import type { RefusalsDismissed } from './uploads/refusals';
import type { UploadEvent } from './uploads/events';
import type { UserEvent } from './users/events';
import type { SessionEvent } from './users/session';

export type DomainEvent =
  | UserEvent
  | SessionEvent
  | BundleEvent
  | RecipientEvent
  | ChannelEvent
  | AlertEvent
  | JobEvent
  | UploadEvent
  | IdEvent
  | ImageEvent
  | CodesStored
  | MemoReceived
  | RefusalsDismissed
  | NameEvent;

/** A closed list. The compiler insists on every type of `Event`, and allows no other. */
export type EventTypes<Event extends DomainEvent> = Record<Event['type'], true>;

export type EventOf<Type extends DomainEvent['type']> = Extract<DomainEvent, { type: Type }>;

type Upcast = (data: Record<string, unknown>) => Record<string, unknown>;

const withSettings =
  (defaults: object): Upcast =>
  (data) => ({ ...data, settings: { ...defaults, ...(data.settings as object) } });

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
  BundleCreated: [
    withSettings({ editorIds: [] }),
    withSettings({ review: null, codeDelimiter: '=' }),
    withSettings({ archived: false }),
  ],
  BundleUpdated: [],
  BundleDeleted: [],
  DestinationCreated: [
    withSettings({ charset: 'utf8', oldAlgorithms: false }),
    withSettings({ correctionPrefix: null }),
    withSettings({ recipientId: null, recipientVersion: 0 }),
    withSettings({ image: null, notBefore: null, delayMinutes: 0 }),
  ],
  DestinationUpdated: [],
  DestinationWoken: [],
  DestinationDeleted: [],
  RecipientCreated: [],
  RecipientUpdated: [],
  RecipientDeleted: [],
  ChannelCreated: [],
  ChannelUpdated: [],
  ChannelDeleted: [],
  FaultsNoted: [],
  FaultReviewed: [],
  FaultEnded: [],
  AlertsRaised: [],
  AlertSent: [],
  AlertAttemptFailed: [],
  AlertsDropped: [],
  CodeFileSaved: [],
  CodeFileDeleted: [],
  CodesStored: [],
  MemoReceived: [],
  NameReserved: [],
  VersionUploaded: [],
  ImageWithdrawn: [],
  ImageRestored: [],
  UploadAccepted: [],
  UploadNoted: [],
  UploadFileRemoved: [],
  UploadBegan: [],
  RefusalsDismissed: [],
  EditAccepted: [],
  EditsKept: [],
  MemoAttached: [],
  MetadataExtracted: [],
  ReviewRequired: [],
  JobReleased: [],
  JobRouted: [],
  DeliveriesAdded: [],
  JobFailed: [],
  CopyPrepared: [],
  DeliveryAttemptFailed: [],
  PictureDelivered: [],
  DeliveryFailed: [],
  DeliveryCancelled: [],
  DeliverySkipped: [],
  DeliveryHeld: [],
  DeliveryReopened: [],
  DeliveryLeftInDoubt: [],
  DeliveryWoken: [],
  DeliveryScheduled: [],
  RetryRequested: [],
  RoutingCancelled: [],
  JobStopped: [],
  JobReplaced: [],
  JobWithdrawn: [],
  JobRestored: [],
  TroubleDismissed: [],
  OriginalRemoved: [],
  WorkflowEnded: [],
};
