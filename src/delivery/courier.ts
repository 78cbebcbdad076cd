import { setMaxListeners } from 'node:events';
import { posix } from 'node:path';
import type { Logger } from 'pino';
import { onAbort } from '../common/abort';
import { messageOf } from '../common/errors';
import { KeyedMutex } from '../common/keyed-mutex';
import { checkEndpoint, checkRemoteName } from './checks';
import { accountOf, type Connection, type Dial } from './connection';
import { FolderHabits } from './folder-habits';
import { inFolder, type FolderSession } from './folder-session';
import { ftpDialler } from './ftp/dial';
import { LocalFiles, type LocalFile } from './local-file';
import { Placement } from './placing';
import { Pool } from './pool';
import { sftpDialler } from './sftp/dial';
import { DEFAULT_TIMING, type Timing } from './timing';
import type { Courier, Endpoint, OutgoingFile, TestResult } from './types';
import { failure, failureMessage } from './wording';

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
    this.pool = new Pool({ timing, log, dial });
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
        const remotePath = await this.files.use(outgoing.content, (file) =>
          this.place(endpoint, outgoing, file, stop),
        );
        return { remotePath };
      } finally {
        release();
      }
    });
  }

  async prepare(endpoint: Endpoint): Promise<void> {
    try {
      checkEndpoint(endpoint);
      await this.run(new AbortController().signal, (stop) => {
        const getReady = async (connection: Connection): Promise<void> => {
          await connection.enter(endpoint.remotePath);
          await connection.prepareUpload();
        };
        return this.pool.prepare(endpoint, stop, (connection) =>
          onAbort(
            stop,
            () => connection.destroy(),
            () => getReady(connection),
          ),
        );
      });
    } catch (error) {
      const { host, port } = endpoint;
      this.log.debug({ host, port, cause: messageOf(error) }, 'No connection could be got ready');
    }
  }

  async test(endpoint: Endpoint): Promise<TestResult> {
    const deadline = AbortSignal.timeout(this.timing.testMs);
    let where = failureMessage('connect', 'the server is too slow, or all connections are busy');
    try {
      const { folder, warning } = await this.run(deadline, async (stop) => {
        checkEndpoint(endpoint);
        const lease = await this.pool.lease({ endpoint, purpose: 'test', fresh: true }, stop);
        const { connection } = lease;
        const steps = async (): Promise<{ folder: string; warning?: string }> => {
          where = failureMessage('folder', 'the server is too slow');
          const entered = await connection.enter(endpoint.remotePath);
          where = failureMessage('data channel', 'the server is too slow');
          return { folder: entered, warning: await connection.check() };
        };
        return onAbort(stop, () => connection.destroy(), steps).finally(() => lease.discard());
      });
      const reached = `Logged in to ${endpoint.host}:${endpoint.port} as ${endpoint.username}`;
      const opened = endpoint.type === 'sftp' ? folder : `a data channel in ${folder}`;
      const message = `${reached} and opened ${opened}`;
      if (!warning) return { success: true, message };
      return { success: true, message: `${message}. Warning: ${warning}`, warning };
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
    outgoing: OutgoingFile,
    local: LocalFile,
    signal: AbortSignal,
  ): Promise<string> {
    const { pool, timing } = this;
    const { remoteName, replaces = false, retry, onNoReturn, onOverwrite } = outgoing;
    const key = `${accountOf(endpoint)}:${posix.join(endpoint.remotePath, './')}`;
    const habits = this.habits.get(key) ?? new FolderHabits();
    this.habits.set(key, habits);
    // One picture finds out whether renaming works, since each that tried could leave a stray.
    const release = endpoint.tempName ? await this.mutex.acquire(key, signal) : undefined;
    if (habits.known) release?.();
    const stalled = setTimeout(() => release?.(), timing.firstPictureMs);
    const file = { ...local, onProgress: () => void stalled.refresh() };
    const wantedRealNames = habits.wantsRealNames;
    const setback = habits.setbackOf(remoteName);
    const place = async (session: FolderSession, folder: string): Promise<string> => {
      const pathOf = (name: string) => posix.join(folder, name);
      const placing = {
        session,
        file,
        habits,
        setback,
        replaces,
        onNoReturn: (name: string) => onNoReturn?.(pathOf(name)),
        onOverwrite: (name: string) => onOverwrite?.(pathOf(name)),
        lookAgainMs: timing.lookAgainMs,
      };
      const placement = new Placement(placing, outgoing, timing.renamePausesMs);
      await placement.clearAway();
      const isAtomic = endpoint.tempName && (!habits.wantsRealNames || setback.isWaiting);
      return pathOf(await (isAtomic ? placement.atomically() : placement.directly()));
    };
    try {
      const path = await inFolder({ pool, endpoint, isRetry: retry !== undefined }, signal, place);
      habits.placed(remoteName);
      return path;
    } finally {
      clearTimeout(stalled);
      release?.();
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
