import type { Content } from '../common/content';
import type { DestinationType } from '../domain/destinations/events';

/** A destination's current settings, with its secret opened. */
export interface Endpoint {
  type: DestinationType;
  host: string;
  port: number;
  username: string;
  /** Also the passphrase of `privateKey`. */
  password: string;
  privateKey?: string;
  /** The SHA-256 of the server's certificate or SSH host key. It replaces verification by an authority. */
  fingerprint?: string;
  /** Records an SSH host key at first contact, and gives the one on record, which may be another. */
  pinHostKey?(fingerprint: string): Promise<string>;
  /** Whether a loopback or private address may be dialled. */
  mayBePrivate: boolean;
  remotePath: string;
  maxConnections: number;
  /** Upload under a temporary name, then rename. */
  tempName: boolean;
}

export type DeliveryStep =
  'name lookup' | 'connect' | 'TLS' | 'login' | 'folder' | 'data channel' | 'transfer';

/** The message names the step and quotes the server, and never holds a secret. */
export class DeliveryError extends Error {
  override name = 'DeliveryError';

  constructor(
    readonly step: DeliveryStep,
    message: string,
    readonly retryable: boolean,
  ) {
    super(message);
  }
}

export interface OutgoingFile {
  content: Content;
  remoteName: string;
}

export interface TestResult {
  success: boolean;
  message: string;
}

/** Carries files to destinations on reused connections, capped per host and account. */
export interface Courier {
  /** Resolves once the server has the whole file under its real name. Rejects with DeliveryError, or the signal's reason. */
  send(
    endpoint: Endpoint,
    outgoing: OutgoingFile,
    signal: AbortSignal,
  ): Promise<{ remotePath: string }>;
  /** Tries every step short of leaving a file. Never rejects. */
  test(endpoint: Endpoint): Promise<TestResult>;
  close(): Promise<void>;
}
