import type { Requirement } from '../rules/schema';

export const DESTINATION_TYPES = ['ftp', 'ftps', 'ftps_implicit', 'sftp'] as const;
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
  type: DestinationType;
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

export interface DestinationSettings extends ConnectionSettings {
  name: string;
  /** With one, the connection settings are a copy of that recipient's, as of `recipientVersion`. */
  recipientId: number | null;
  recipientVersion: number;
  enabled: boolean;
  onNameClash: 'rename' | 'overwrite';
  filenameTemplate: string | null;
  correctionPrefix: string | null;
  requirements: Requirement[];
  remotePath: string;
  tempName: boolean;
  retryHours: number;
}

export type DestinationEvent = { at: string; bundleId: number; destinationId: number } & (
  | { type: 'DestinationCreated'; settings: DestinationSettings }
  | { type: 'DestinationUpdated'; changes: Partial<DestinationSettings> }
  | { type: 'DestinationWoken' }
  | { type: 'DestinationDeleted' }
);
