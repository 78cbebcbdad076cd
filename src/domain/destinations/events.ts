import type { Requirement } from '../rules/schema';

export const DESTINATION_TYPES = ['ftp', 'ftps', 'ftps_implicit', 'sftp'] as const;
export type DestinationType = (typeof DESTINATION_TYPES)[number];

export interface DestinationSettings {
  name: string;
  type: DestinationType;
  host: string;
  port: number;
  username: string;
  sealedPassword: string | null;
  sealedPrivateKey: string | null;
  fingerprint: string | null;
  /** Only then may the address be a private one. */
  addressSetByAdmin: boolean;
  enabled: boolean;
  onNameClash: 'rename' | 'overwrite';
  filenameTemplate: string | null;
  requirements: Requirement[];
  remotePath: string;
  maxConnections: number;
  tempName: boolean;
  retryHours: number;
}

export type DestinationEvent = { at: string; bundleId: number; destinationId: number } & (
  | { type: 'DestinationCreated'; settings: DestinationSettings }
  | { type: 'DestinationUpdated'; changes: Partial<DestinationSettings> }
  | { type: 'DestinationWoken' }
  | { type: 'DestinationDeleted' }
);
