export const CHANNEL_TYPES = ['ntfy', 'slack', 'mail', 'webhook'] as const;
export type ChannelType = (typeof CHANNEL_TYPES)[number];

export const ALERT_CAUSES = [
  'destination_down',
  'login_refused',
  'delivery_failed',
  'picture_held',
  'upload_refused',
  'recovered',
  'disk_low',
  'picture_delivered',
] as const;
export type AlertCause = (typeof ALERT_CAUSES)[number];
export type FaultCause = Exclude<AlertCause, 'recovered' | 'picture_delivered'>;

export interface ChannelSettings {
  ownerId: number;
  type: ChannelType;
  sealedUrl: string | null;
  /** All that is ever shown of the URL. */
  host: string | null;
  addressSetByAdmin: boolean;
  to: string | null;
  sealedSecret: string | null;
  bundleId: number | null;
  causes: AlertCause[];
  /** Where its owner reached this server, for links. */
  savedAtUrl: string | null;
}

export type ChannelEvent = { at: string; channelId: number } & (
  | { type: 'ChannelCreated'; settings: ChannelSettings }
  | { type: 'ChannelUpdated'; changes: Partial<ChannelSettings> }
  | { type: 'ChannelDeleted' }
);

/** One thing that went wrong. */
export interface FaultNote {
  kind: 'fault';
  /** Of the event that tells of it, so that reading that twice changes nothing. */
  id: string;
  cause: FaultCause;
  /** Faults with the same cause and subject are told together. */
  subject: string;
  began: string;
  at: string;
  /** The destination's, bundle's or uploader's. */
  name: string;
  bundleId: number | null;
  destinationId: number | null;
  filename: string | null;
  error: string;
}

/** A server has taken a picture, or the disk has room. */
export interface RecoveryNote {
  kind: 'recovery';
  id: string;
  subject: string;
  at: string;
}

/** A message as it waits to be sent. Every try sends the same. */
export interface Alert {
  id: string;
  cause: AlertCause | 'test';
  at: string;
  bundleId: number | null;
  title: string;
  text: string;
  /** Of the desk's page that shows it. */
  path: string;
  /** For programs. */
  data: Record<string, string | number | null>;
}

export type AlertEvent = { at: string; channelId: number } & (
  | { type: 'FaultsNoted'; notes: FaultNote[] }
  /** Without `count` there was nothing new to tell. */
  | { type: 'FaultReviewed'; topic: string; count?: number }
  | { type: 'FaultEnded'; topic: string }
  | { type: 'AlertsRaised'; alerts: Alert[] }
  | { type: 'AlertSent'; alertId: string }
  | { type: 'AlertAttemptFailed'; error: string }
  | { type: 'AlertsDropped'; alertIds: string[] }
);
