import type { Requirement } from '../rules/schema';
import type { ImageSize } from './image-size';

/** Those that are reached with a login of their own, which a recipient can hold. */
export const SERVER_TYPES = ['ftp', 'ftps', 'ftps_implicit', 'sftp'] as const;
export type ServerType = (typeof SERVER_TYPES)[number];
export const DESTINATION_TYPES = [...SERVER_TYPES, 'gallery', 'mail', 'rclone'] as const;
export type DestinationType = (typeof DESTINATION_TYPES)[number];

/** How a server spells folders and names. */
export const SERVER_CHARSETS = [
  'utf8',
  'cp1252',
  'cp1250',
  'cp1251',
  'macroman',
  'latin1',
  'cp850',
  'cp437',
] as const;
export type ServerCharset = (typeof SERVER_CHARSETS)[number];

/** How to reach and log in to a server. */
export interface ConnectionSettings {
  type: ServerType;
  host: string;
  port: number;
  username: string;
  sealedPassword: string | null;
  sealedPrivateKey: string | null;
  fingerprint: string | null;
  /** Only then may the address be a private one. */
  addressSetByAdmin: boolean;
  maxConnections: number;
  charset: ServerCharset;
  oldAlgorithms: boolean;
}

/** What every type has. */
export interface CommonSettings {
  name: string;
  /** With one, the connection settings are a copy of that recipient's, as of `recipientVersion`. */
  recipientId: number | null;
  recipientVersion: number;
  enabled: boolean;
  onNameClash: 'rename' | 'overwrite';
  filenameTemplate: string | null;
  correctionPrefix: string | null;
  requirements: Requirement[];
  maxConnections: number;
  retryHours: number;
  image: ImageSize | null;
  notBefore: string | null;
  delayMinutes: number;
}

export interface ServerSettings extends ConnectionSettings {
  remotePath: string;
  tempName: boolean;
}

export interface GallerySettings {
  type: 'gallery';
  expiresAt: string | null;
  /** The link's token is made of this and the root key, so the log does not hold it. */
  linkId: string;
  /** Where its owner reached this server, for the link. */
  savedAtUrl: string | null;
}

export interface MailSettings {
  type: 'mail';
  to: string;
  subject: string | null;
}

export interface RcloneSettings {
  type: 'rclone';
  remote: string;
  remotePath: string;
}

export type DestinationSettings = CommonSettings &
  (ServerSettings | GallerySettings | MailSettings | RcloneSettings);

export type DestinationEvent = { at: string; bundleId: number; destinationId: number } & (
  | { type: 'DestinationCreated'; settings: DestinationSettings }
  | { type: 'DestinationUpdated'; changes: Partial<DestinationSettings> }
  | { type: 'DestinationWoken' }
  | { type: 'DestinationDeleted' }
);
