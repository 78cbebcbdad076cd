import { chmod, mkdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf, StartupError } from '../common/errors';
import type { TemporalBinary } from './binary';
import { guardFirstStart, isDamaged, moveAside, reportsCorruption } from './server-file';
import { LOOPBACK, ServerProcess, type ServerCommand } from './server-process';
import { requireFreePorts, untilReady } from './server-ready';
import { endSurvivor, forgetPid, recordPid } from './server-survivor';

export interface TemporalServerOptions {
  binary: Pick<TemporalBinary, 'path' | 'version'>;
  /** The caller holds its lock, as any server still running on it is ended. */
  dataDir: string;
  port: number;
  uiPort: number;
  retentionDays?: number;
  log: Logger;
  /** Called once the first process runs, which takes about a second to be ready. */
  onSpawn?: () => void;
  /** Called when a server that died is ready again. It may have lost workflows. */
  onRestart?: () => void;
}

export interface TemporalServer {
  address: string;
  uiUrl: string;
  /** Undefined while no server runs. */
  pid(): number | undefined;
  stop(): Promise<void>;
}

const FIRST_BACKOFF_MS = 250;
/** Short, as the workers' own reconnection comes on top and work must resume within 30 s. */
const MAX_BACKOFF_MS = 4000;
/** A run this long counts as a recovery, and the backoff starts over. */
const STABLE_MS = 60_000;

/** Runs the Temporal server and its UI on loopback, and keeps them running until `stop`. */
export async function startTemporalServer(options: TemporalServerOptions): Promise<TemporalServer> {
  const { binary, port, uiPort, retentionDays, log } = options;
  const folder = await privateFolder(join(options.dataDir, 'temporal'));
  // Another version may not be able to open the file.
  const file = join(folder, `temporal-${binary.version}.db`);
  await endSurvivor(folder, log);

  const supervisor = new Supervisor(
    { binaryPath: binary.path, file, port, uiPort, retentionDays },
    folder,
    log,
  );
  await supervisor.launch(options.onSpawn);
  const supervision = supervisor.keepRunning(options.onRestart);
  return {
    address: `${LOOPBACK}:${port}`,
    uiUrl: `http://${LOOPBACK}:${uiPort}`,
    pid: () => supervisor.pid,
    async stop() {
      await supervisor.stop();
      await supervision;
      await forgetPid(folder);
    },
  };
}

/** Returns the real path, by which a survivor is recognised however the folder was reached. */
async function privateFolder(path: string): Promise<string> {
  try {
    await mkdir(path, { recursive: true, mode: 0o700 });
    await chmod(path, 0o700);
    return await realpath(path);
  } catch (cause) {
    throw new StartupError(`Cannot use ${path} for Temporal: ${messageOf(cause)}`, { cause });
  }
}

class Supervisor {
  private readonly stopping = new AbortController();
  private server: ServerProcess | undefined;
  /** What the last server said about its file. */
  private complaints: string[] = [];

  constructor(
    private readonly command: ServerCommand,
    private readonly folder: string,
    private readonly log: Logger,
  ) {}

  get pid(): number | undefined {
    return this.server?.pid;
  }

  async launch(onSpawn?: () => void): Promise<void> {
    this.discardDamagedFile();
    try {
      await this.run(onSpawn);
    } catch (error) {
      if (!this.discardDamagedFile()) throw error;
      await this.run();
    }
  }

  async keepRunning(onRestart: (() => void) | undefined): Promise<void> {
    const { signal } = this.stopping;
    for (let backoff = FIRST_BACKOFF_MS; ; backoff = Math.min(backoff * 2, MAX_BACKOFF_MS)) {
      const since = Date.now();
      const ending = await this.server?.ended;
      if (this.isStopping()) return;
      if (Date.now() - since > STABLE_MS) backoff = FIRST_BACKOFF_MS;
      const output = this.server?.errors.slice(-5);
      this.log.error({ ending, output }, `Temporal is down; starting it again in ${backoff} ms`);
      try {
        await pause(backoff, undefined, { signal });
        await this.launch();
        this.log.info('Temporal is running again');
        onRestart?.();
      } catch (error) {
        if (!this.isStopping()) this.log.error(messageOf(error));
      }
    }
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.server?.stop();
  }

  private isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  private async run(onSpawn?: () => void): Promise<void> {
    await requireFreePorts(this.command);
    this.stopping.signal.throwIfAborted();
    const confirmFile = guardFirstStart(this.command.file);
    const server = new ServerProcess(this.command, (line) => {
      this.log.debug({ line }, 'Temporal reported an error');
      if (!reportsCorruption(line) || this.complaints.length > 0) return;
      // It would run on, failing whatever touches the damaged pages.
      this.complaints = [line];
      server.kill();
    });
    this.server = server;
    try {
      if (server.pid !== undefined) recordPid(this.folder, server.pid);
      onSpawn?.();
      await untilReady(server, this.command);
      confirmFile();
    } catch (cause) {
      await server.stop();
      this.complaints.push(...server.errors);
      throw new StartupError(`Temporal did not start: ${messageOf(cause)}`, { cause });
    }
  }

  private discardDamagedFile(): boolean {
    const { file } = this.command;
    if (!isDamaged(file, this.complaints.splice(0))) return false;
    this.log.warn(
      `Temporal's file was corrupt and is now ${moveAside(file)}. Unfinished jobs start again from the event log`,
    );
    return true;
  }
}
