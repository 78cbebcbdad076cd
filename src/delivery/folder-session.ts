import { onAbort } from '../common/abort';
import { pause } from '../common/time';
import type { Lease } from './account';
import { ServerRefusal, type Connection } from './connection';
import type { Pool } from './pool';
import { DeliveryError, type Endpoint } from './types';

/** The session in which a file is placed. */
export interface FolderSession {
  readonly connection: Connection;
  /** Replaces a lost connection with a new one in the same folder. */
  reconnect(): Promise<void>;
  /** Rejects if the delivery is stopped meanwhile. */
  pause(ms: number): Promise<void>;
}

/**
 * Does `work` in the endpoint's folder on a pooled connection. A failure that may be due only to
 * the connection's age gets a second go on a new one.
 */
export async function inFolder<Result>(
  { pool, endpoint, isRetry }: { pool: Pool; endpoint: Endpoint; isRetry: boolean },
  signal: AbortSignal,
  work: (session: FolderSession, folder: string) => Promise<Result>,
): Promise<Result> {
  const request = { endpoint, purpose: 'picture' } as const;
  let lease: Lease | undefined = await pool.lease({ ...request, fresh: false }, signal);
  let { connection } = lease;

  const replace = async (): Promise<void> => {
    await lease?.discard();
    lease = undefined;
    lease = await pool.lease({ ...request, fresh: true }, signal);
    connection = lease.connection;
  };
  const session: FolderSession = {
    get connection(): Connection {
      return connection;
    },
    async reconnect() {
      await replace();
      await connection.enter(endpoint.remotePath);
    },
    async pause(ms) {
      await pause(ms, signal);
      signal.throwIfAborted();
    },
  };
  const attempt = async (): Promise<Result> => {
    signal.throwIfAborted();
    return work(session, await connection.enter(endpoint.remotePath));
  };
  const attemptTwice = async (): Promise<Result> => {
    try {
      return await attempt();
    } catch (error) {
      if (!lease?.reused || !mayBeStale(error, isRetry)) throw error;
      await replace();
      return attempt();
    }
  };

  try {
    return await onAbort(signal, () => connection.destroy(), attemptTwice);
  } finally {
    // The pool drops a connection that has closed.
    (lease as Lease | undefined)?.release();
  }
}

/**
 * The server hung up, ended the login or removed the folder while the connection lay idle. In each
 * of these cases it has accepted nothing, so a second go cannot make a second copy. A picture that
 * is refused again and again must not cost a login each time.
 */
function mayBeStale(error: unknown, isRetry: boolean): boolean {
  if (!(error instanceof ServerRefusal))
    return error instanceof DeliveryError && error.step !== 'transfer';
  const hasTakenNothing = !error.midTransfer || /no such|not (found|exist)/i.test(error.message);
  return !isRetry && error.reason === 'other' && hasTakenNothing;
}
