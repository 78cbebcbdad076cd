import { spawn, type ChildProcess } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import { messageOf } from '../common/errors';

export const LOOPBACK = '127.0.0.1';

export interface ServerCommand {
  binaryPath: string;
  file: string;
  port: number;
  uiPort: number;
  retentionDays?: number;
}

/** The last commits can be lost in a power cut; unfinished jobs start again from the event log. */
const PRAGMAS = ['journal_mode=WAL', 'synchronous=NORMAL'];

export const DYNAMIC_CONFIG = [
  // By default 128,000 workflows stay cached, closed ones too, which takes gigabytes.
  'history.hostLevelCacheMaxSize=400',
  'history.enableHostLevelEventsCache=true',
  `history.eventsHostLevelCacheMaxSizeBytes=${8 * 1024 * 1024}`,
  // One process serves each queue. With the usual 4 partitions, tasks and polls chase each other.
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
  // A paused destination's queue costs CPU while it is loaded. This is just over a poll's minute.
  'matching.maxTaskQueueIdleTime="75s"',
  // It would report to its vendor daily.
  'frontend.enableServerVersionCheck=false',
];

const STOP_GRACE_MS = 5000;
const KEPT_LINES = 50;

function argumentsOf({ file, port, uiPort }: ServerCommand): string[] {
  return [
    ...['server', 'start-dev', '--db-filename', file],
    ...['--ip', LOOPBACK, '--port', String(port), '--ui-port', String(uiPort)],
    ...['--ui-disable-news-fetch', '--log-level', 'error', '--log-format', 'json'],
    ...PRAGMAS.flatMap((pragma) => ['--sqlite-pragma', pragma]),
    ...DYNAMIC_CONFIG.flatMap((value) => ['--dynamic-config-value', value]),
  ];
}

/** Our settings hold secrets, and Temporal's own would point it at other services. */
function environment(): NodeJS.ProcessEnv {
  const isPassedOn = ([name]: [string, unknown]): boolean =>
    !/^(IMAGEBUNDLE_|TEMPORAL_|(https?|all|grpc)_proxy$)/i.test(name);
  // Its one database connection keeps few threads busy, and idle ones spin on the cores that we need.
  const GOMAXPROCS = String(Math.ceil(availableParallelism() / 2));
  return { GOMAXPROCS, ...Object.fromEntries(Object.entries(process.env).filter(isPassedOn)) };
}

/** One run of the Temporal server. */
export class ServerProcess {
  /** Says how it ended. */
  readonly ended: Promise<string>;
  /** The last lines that it wrote to stderr. */
  readonly errors: string[] = [];
  private readonly child: ChildProcess;

  constructor(command: ServerCommand, onError: (line: string) => void) {
    // In a process group of its own, Ctrl-C does not reach it while we still need it to drain.
    const child = spawn(command.binaryPath, argumentsOf(command), {
      detached: true,
      env: environment(),
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.child = child;
    createInterface({ input: child.stderr }).on('line', (line) => {
      if (this.errors.push(line) > KEPT_LINES) this.errors.shift();
      onError(line);
    });

    const killWithUs = (): void => this.kill();
    process.on('exit', killWithUs);
    this.ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(messageOf(error)));
      child.on('close', (code, signal) => resolve(signal ?? `exit code ${String(code)}`));
    }).finally(() => process.off('exit', killWithUs));
  }

  /** Undefined once it has ended. */
  get pid(): number | undefined {
    const { exitCode, signalCode, pid } = this.child;
    return exitCode === null && signalCode === null ? pid : undefined;
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    const timer = setTimeout(() => this.kill(), STOP_GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }
}
