import type { Content } from '../common/content';
import type { Fault } from '../domain/deliveries/fault';
import type { DestinationType, ServerCharset } from '../domain/destinations/events';

/** A destination's current settings, with its secret opened. */
export interface Endpoint {
  type: DestinationType;
  host: string;
  port: number;
  username: string;
  /** Also the passphrase of `privateKey`. */
  password: string;
  privateKey?: string;
  /** The SHA-256s of the server's certificates or SSH host keys. They replace verification by an authority. */
  fingerprint?: string;
  /** Records an SSH host key at first contact, and gives the one on record, which may be another. */
  pinHostKey?(fingerprint: string): Promise<string>;
  /** Whether a loopback or private address may be dialled. */
  mayBePrivate: boolean;
  remotePath: string;
  maxConnections: number;
  /** Upload under a temporary name, then rename. */
  tempName: boolean;
  charset: ServerCharset;
  oldAlgorithms: boolean;
  /** When a person last asked for another try. A login that was refused before then is tried again. */
  askedAt: number;
}

export type DeliveryStep =
  'name lookup' | 'connect' | 'TLS' | 'login' | 'folder' | 'data channel' | 'transfer';

/** The message names the step and quotes the server, and never holds a secret. */
export class DeliveryError extends Error {
  override name = 'DeliveryError';
  /** Set where the server is not to be tried again before this time. */
  retryAt?: number;

  constructor(
    readonly step: DeliveryStep,
    message: string,
    /** Whether it is known to pass. */
    readonly retryable: boolean,
    readonly fault: Fault = retryable ? passingFaultAt(step) : 'lasting',
  ) {
    super(message);
  }
}

export function passingFaultAt(step: DeliveryStep): Fault {
  return step === 'transfer' ? 'picture' : 'server';
}

export interface OutgoingFile {
  content: Content;
  remoteName: string;
  /** In turn, should the server refuse that name. Each is reserved when it is asked for. */
  otherNames?: (() => Promise<string>)[];
  /** Whether an earlier version may be there under that name. */
  replaces?: boolean;
  /** Set once it has failed by itself. `isLast` if one more refusal is the end of it. */
  retry?: { isLast: boolean };
  /**
   * Called when a cut would no longer keep the picture from arriving, only us from knowing of it.
   * What it gives is called if that step fails. Only a refusal says that the picture has not arrived.
   */
  onNoReturn?: (path: string) => ((wasRefused: boolean) => void) | undefined;
  /** Called before a step that leaves no whole file at this path, until the picture is there. */
  onOverwrite?: (path: string) => void;
}

export interface TestResult {
  success: boolean;
  message: string;
  warning?: string;
}

/** Carries files to destinations on reused connections, capped per host and account. */
export interface Courier {
  /** Resolves once the server has the whole file under its real name. Rejects with DeliveryError, or the signal's reason. */
  send(
    endpoint: Endpoint,
    outgoing: OutgoingFile,
    signal: AbortSignal,
  ): Promise<{ remotePath: string }>;
  /** Gets a connection ready for a picture that is expected, if the account has room. Never rejects. */
  prepare(endpoint: Endpoint): Promise<void>;
  /** Tries every step short of leaving a file. Never rejects. */
  test(endpoint: Endpoint): Promise<TestResult>;
  close(): Promise<void>;
}
