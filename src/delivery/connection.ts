import { posix } from 'node:path';
import type { LocalFile } from './local-file';
import type { Fault } from '../domain/deliveries/fault';
import { DeliveryError, passingFaultAt, type DeliveryStep, type Endpoint } from './types';
import type { RefusalReason } from './wording';

/** Often enough that a router keeps a silent connection, as FTP's is through a long transfer. */
export const KEEP_ALIVE_MS = 15_000;

/**
 * One logged-in session, whatever the protocol. It does one thing at a time, and rejects only with
 * DeliveryError. Names are those of files in the folder last entered.
 */
export interface Connection {
  readonly closed: boolean;
  /** False where a transfer that was cut on the way can pass for a whole one. */
  readonly confirmsEachByte: boolean;
  /** Creates the folder if it is missing, and gives its path. Free when already there. */
  enter(folder: string): Promise<string>;
  /** Does ahead of time what it can of the next upload. */
  prepareUpload(): Promise<void>;
  upload(file: LocalFile, name: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** False if the server has no such file or will not remove it. */
  remove(name: string): Promise<boolean>;
  /** Undefined if the server has no such file or will not say. `isRenameNext` may save that a round trip. */
  sizeOf(name: string, isRenameNext?: boolean): Promise<number | undefined>;
  /** Shows that data could flow, without writing, and gives any warning. The session is not used afterwards. */
  check(): Promise<string | undefined>;
  /** Says goodbye and waits briefly for the server to hang up. Never rejects. */
  quit(): Promise<void>;
  /** Cuts whatever is under way. */
  destroy(): void;
}

export type Dial = (endpoint: Endpoint, signal: AbortSignal) => Promise<Connection>;

/** The server said no, and the connection is still good. */
export class ServerRefusal extends DeliveryError {
  constructor(
    step: DeliveryStep,
    message: string,
    retryable: boolean,
    readonly reason: RefusalReason,
    /** Whether the server had begun to take the file. */
    readonly midTransfer: boolean,
    passingFault: Fault = passingFaultAt(step),
  ) {
    super(step, message, retryable, retryable ? passingFault : 'refusal');
  }
}

/** The server has as many connections as it will allow. */
export class Crowded extends DeliveryError {
  constructor(step: DeliveryStep, message: string) {
    super(step, message, true);
  }
}

export class LoginRefused extends DeliveryError {
  constructor(message: string) {
    super('login', message, false);
  }
}

/** All was sent, but the connection was lost before the server answered. */
export class Unconfirmed extends DeliveryError {
  constructor(
    message: string,
    /** Whether the server is known to have read the file to its end. */
    readonly wasRead: boolean,
  ) {
    super('transfer', message, true, 'unconfirmed');
  }
}

/** Connections are capped per account, however many destinations share it. */
export function accountOf({ host, port, username }: Endpoint): string {
  return JSON.stringify([host.toLowerCase(), port, username]);
}

/** Absolute where possible, so that a relative folder does not nest on a reused connection. */
export function folderPath(home: string | undefined, folder: string): string {
  const base = posix.isAbsolute(folder) ? '/' : (home ?? '.');
  return posix.join(base, folder).replace(/(?<=.)\/$/, '');
}
