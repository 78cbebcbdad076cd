import type { Content } from '../common/content';
import type { Shown } from '../domain/jobs/events';
import type { Fault } from '../domain/deliveries/fault';
import type { ServerCharset, ServerType } from '../domain/destinations/events';

/** A destination's current settings, with its secret opened. */
export interface Endpoint {
  type: ServerType;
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

/** Where a picture is to go, for each type of destination. */
export type Target =
  | Endpoint
  | { type: 'gallery'; id: number; expiresAt: string | null }
  | { type: 'mail'; to: string }
  | { type: 'rclone'; remote: string; remotePath: string };

export type TargetOf<Type extends Target['type']> = Extract<Target, { type: Type }>;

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
  /** From this very copy, for the types that show words beside it. */
  words?: { caption: string | null; subject: string };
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

export interface Receipt {
  remotePath: string;
  shown?: Shown;
}

/** The port that every type of destination has. */
export interface Sender<To> {
  /** Resolves once the whole file is there under its real name. Rejects with DeliveryError, or the signal's reason. */
  send(target: To, outgoing: OutgoingFile, signal: AbortSignal): Promise<Receipt>;
  /** Tries every step short of leaving a file. Never rejects. */
  test(target: To): Promise<TestResult>;
}

/** Carries files to FTP and SFTP servers on reused connections, capped per host and account. */
export interface Courier extends Sender<Endpoint> {
  /** Gets a connection ready for a picture that is expected, if the account has room. Never rejects. */
  prepare(endpoint: Endpoint): Promise<void>;
  close(): Promise<void>;
}
