import { setMaxListeners } from 'node:events';
import { posix } from 'node:path';
import type { Logger } from 'pino';
import { onAbort } from '../common/abort';
import { messageOf } from '../common/errors';
import { KeyedMutex } from '../common/keyed-mutex';
import { checkEndpoint, checkRemoteName } from './checks';
import { accountOf, type Dial } from './connection';
import { inFolder } from './folder-session';
import { ftpDialler } from './ftp/dial';
import { LocalFiles, type LocalFile } from './local-file';
import { FolderHabits, placeAtomically, placeDirectly, type FolderSession } from './placing';
import { Pool } from './pool';
import { sftpDialler } from './sftp/dial';
import type { Courier, Endpoint, OutgoingFile, TestResult } from './types';
import { failure, failureMessage } from './wording';

const DEFAULT_TIMING = {
  /** Silence from a server that counts as a stall. */
  stallMs: 30_000,
  /** How long a data port may keep us waiting while there is another way to ask for one. */
  dataPortMs: 5_000,
  /** Spans the gap between bursts of pictures, yet ends before most servers and routers do. */
  idleMs: 90_000,
  /** How long to make do with fewer connections before asking for another. */
  loweredCapMs: 60_000,
  /** A person is waiting for the answer. Longer than a stall, so that a stall names its step. */
  testMs: 60_000,
};

type Timing = typeof DEFAULT_TIMING;

export function createCourier(options: { log: Logger; timing?: Partial<Timing> }): Courier {
  return new PooledCourier(options.log, { ...DEFAULT_TIMING, ...options.timing });
}

class PooledCourier implements Courier {
  private readonly pool: Pool;
  private readonly habits = new Map<string, FolderHabits>();
  private readonly files = new LocalFiles();
  private readonly mutex = new KeyedMutex();
  private readonly running = new Set<Promise<unknown>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly log: Logger,
    private readonly timing: Timing,
  ) {
    const [ftp, sftp] = [ftpDialler(timing), sftpDialler(timing)];
    const dial: Dial = (endpoint, signal) =>
      (endpoint.type === 'sftp' ? sftp : ftp)(endpoint, signal);
    this.pool = new Pool({ ...timing, log, dial });
    setMaxListeners(0, this.closing.signal);
  }

  send(
    endpoint: Endpoint,
    outgoing: OutgoingFile,
    signal: AbortSignal,
  ): Promise<{ remotePath: string }> {
    return this.run(signal, async (stop) => {
      const name = outgoing.remoteName;
      checkEndpoint(endpoint);
      checkRemoteName(name);
      // Two versions of a picture share a temporary name, and must land in order.
      const release = await this.mutex.acquire(
        `${accountOf(endpoint)}/${name.toLowerCase()}`,
        stop,
      );
      try {
        const folder = await this.files.use(outgoing.content, (file) =>
          this.place(endpoint, file, name, stop),
        );
        return { remotePath: posix.join(folder, name) };
      } finally {
        release();
      }
    });
  }

  async test(endpoint: Endpoint): Promise<TestResult> {
    const deadline = AbortSignal.timeout(this.timing.testMs);
    let where = failureMessage('connect', 'the server is too slow, or all connections are busy');
    try {
      const folder = await this.run(deadline, async (stop) => {
        checkEndpoint(endpoint);
        const lease = await this.pool.lease({ endpoint, fresh: true }, stop);
        const { connection } = lease;
        const steps = async (): Promise<string> => {
          where = failureMessage('folder', 'the server is too slow');
          const entered = await connection.enter(endpoint.remotePath);
          where = failureMessage('data channel', 'the server is too slow');
          await connection.checkDataChannel();
          return entered;
        };
        return onAbort(stop, () => connection.destroy(), steps).finally(() => lease.discard());
      });
      const reached = `Logged in to ${endpoint.host}:${endpoint.port} as ${endpoint.username}`;
      const opened = endpoint.type === 'sftp' ? folder : `a data channel in ${folder}`;
      return { success: true, message: `${reached} and opened ${opened}` };
    } catch (error) {
      return { success: false, message: deadline.aborted ? where : messageOf(error) };
    }
  }

  async close(): Promise<void> {
    this.closing.abort(failure('transfer', 'ImageBundle is stopping', true));
    await Promise.allSettled(this.running);
    await this.pool.close();
  }

  private async place(
    endpoint: Endpoint,
    file: LocalFile,
    name: string,
    signal: AbortSignal,
  ): Promise<string> {
    const inSession = (work: (session: FolderSession) => Promise<void>): Promise<string> =>
      inFolder(this.pool, endpoint, signal, work);
    const directly = (session: FolderSession): Promise<void> => placeDirectly(session, file, name);
    if (!endpoint.tempName) return inSession(directly);

    const key = `${accountOf(endpoint)}:${posix.join(endpoint.remotePath, './')}`;
    const habits = this.habits.get(key) ?? new FolderHabits();
    this.habits.set(key, habits);
    // One picture finds out whether renaming works, since each that tried could leave a stray.
    const release = await this.mutex.acquire(key, signal);
    if (habits.known) release();
    const wantedRealNames = habits.wantsRealNames;
    try {
      return await inSession((session) =>
        habits.wantsRealNames ? directly(session) : placeAtomically(session, file, name, habits),
      );
    } finally {
      release();
      if (habits.wantsRealNames && !wantedRealNames) {
        const { host, port, remotePath } = endpoint;
        this.log.warn({ host, port, remotePath }, 'Temporary names do not work; using real names');
      }
    }
  }

  /** Runs `work` with a signal that `close` aborts too, and rejects with the reason for an abort. */
  private async run<T>(signal: AbortSignal, work: (stop: AbortSignal) => Promise<T>): Promise<T> {
    // AbortSignal.any would keep every send's signal alive for as long as the courier.
    const stop = new AbortController();
    const follow = (source: AbortSignal, rest: () => Promise<T>): Promise<T> =>
      onAbort(source, () => stop.abort(source.reason), rest);
    const running = follow(signal, () => follow(this.closing.signal, () => work(stop.signal)));
    this.running.add(running);
    try {
      return await running;
    } catch (error) {
      stop.signal.throwIfAborted();
      throw error;
    } finally {
      this.running.delete(running);
    }
  }
}
