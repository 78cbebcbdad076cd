import { onAbort } from '../common/abort';
import { ServerRefusal, type Connection } from './connection';
import type { FolderSession } from './placing';
import type { Lease, Pool } from './pool';
import { DeliveryError, type Endpoint } from './types';

/**
 * Does `work` in the endpoint's folder on a pooled connection, and gives the folder's path.
 * A failure that may be due only to the connection's age gets a second go on a new one.
 */
export async function inFolder(
  pool: Pool,
  endpoint: Endpoint,
  signal: AbortSignal,
  work: (session: FolderSession) => Promise<void>,
): Promise<string> {
  let lease: Lease | undefined = await pool.lease({ endpoint, fresh: false }, signal);
  let { connection } = lease;

  const replace = async (): Promise<void> => {
    await lease?.discard();
    lease = undefined;
    lease = await pool.lease({ endpoint, fresh: true }, signal);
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
  };
  const attempt = async (): Promise<string> => {
    signal.throwIfAborted();
    const folder = await connection.enter(endpoint.remotePath);
    await work(session);
    return folder;
  };
  const attemptTwice = async (): Promise<string> => {
    try {
      return await attempt();
    } catch (error) {
      if (!lease?.reused || !mayBeStale(error)) throw error;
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
 * of these cases it has accepted nothing, so a second go cannot make a second copy.
 */
function mayBeStale(error: unknown): boolean {
  if (!(error instanceof DeliveryError)) return false;
  if (error.step !== 'transfer') return true;
  return error instanceof ServerRefusal && (!error.retryable || !error.midTransfer);
}
