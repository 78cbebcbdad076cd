import { setMaxListeners } from 'node:events';
import { AccessDeniedError, EventStoreDBClient } from '@eventstore/db-client';
import type { Logger } from 'pino';
import { AppError, messageOf } from '../../common/errors';
import { pause } from '../../common/time';
import { Silence, Watchdog } from './watchdog';

/** A server that says nothing is given up after the sum of these. */
const PATIENCE_MS = { first: 1000, repeat: 2000 };
const REPEAT_PAUSE_MS = 100;

/** One client, used until the server falls silent on it. */
export interface Link {
  client: EventStoreDBClient;
  retired: AbortController;
}

export interface Attempt {
  client: EventStoreDBClient;
  /** Aborts when the attempt is over, however it ended. */
  signal: AbortSignal;
  /** Says that the server is still answering. */
  heard: () => void;
}

interface Internals {
  getChannel(): Promise<{ close(): void }>;
}

/** Adds what the client lacks: timers, a repeat, and one kind of error for an outage. */
export class Connection {
  private current: Link | undefined;
  private readonly calls = new Set<Promise<unknown>>();
  private readonly closing = new AbortController();
  private down = false;
  private answeredAt = 0;

  constructor(
    private readonly connectionString: string,
    private readonly log: Logger,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  link(): Link {
    return (this.current ??= openLink(this.connectionString));
  }

  /** Work of several calls, which `close` waits for. */
  async finishing<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.closed.aborted) throw new AppError('unavailable', 'The event store is closed');
    const call = work();
    this.calls.add(call);
    return call.finally(() => this.calls.delete(call));
  }

  /** `work` must be safe to run twice. Whatever it throws counts as an outage. */
  call<Result>(work: (attempt: Attempt) => Promise<Result>): Promise<Result> {
    return this.finishing(async () => {
      const began = performance.now();
      const watched = (patienceMs: number): Promise<Result> =>
        this.attempt(work, (link, reject) => this.watch(link, reject, patienceMs));
      try {
        const result = await watched(PATIENCE_MS.first).catch(async () => {
          await pause(REPEAT_PAUSE_MS);
          return watched(PATIENCE_MS.repeat);
        });
        this.answered();
        return result;
      } catch (cause) {
        this.failed(cause, began);
        throw unavailable(cause);
      }
    });
  }

  /** Rejects with what `work` throws, or with Silence, which leaves the work and its link alone. */
  async callOnce(work: (attempt: Attempt) => Promise<unknown>, extraMs: number): Promise<void> {
    await this.attempt(work, (_link, reject) => new Watchdog(PATIENCE_MS.first + extraMs, reject));
    this.answered();
  }

  /** Watches for silence, after which the next call dials afresh. */
  watch(link: Link, onSilence: (error: Silence) => void, ms = PATIENCE_MS.repeat): Watchdog {
    return new Watchdog(ms, (error) => {
      onSilence(error);
      this.retire(link);
    });
  }

  answered(): void {
    if (this.down) this.log.info('EventStoreDB answers again');
    this.down = false;
    this.answeredAt = performance.now();
  }

  /** Logs once for each outage. A call left unanswered in one that has since ended is not another. */
  failed(cause: unknown, began: number): void {
    if (cause instanceof Silence && this.answeredAt > began) return;
    if (!this.down) this.log.warn({ reason: messageOf(cause) }, describe(cause));
    this.down = true;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled(this.calls);
    if (this.current) this.retire(this.current);
  }

  private async attempt<Result>(
    work: (attempt: Attempt) => Promise<Result>,
    watch: (link: Link, onSilence: (error: Silence) => void) => Watchdog,
  ): Promise<Result> {
    const link = this.link();
    const over = new AbortController();
    let watchdog: Watchdog | undefined;
    try {
      return await new Promise<Result>((resolve, reject) => {
        watchdog = watch(link, reject);
        const heard = (): void => watchdog?.heard();
        work({ client: link.client, signal: over.signal, heard }).then(resolve, reject);
      });
    } finally {
      watchdog?.stop();
      over.abort(null);
    }
  }

  private retire(link: Link): void {
    if (this.current !== link) return;
    this.current = undefined;
    link.retired.abort();
    // The client's `dispose` leaves its socket open, and ends running reads as if they were whole.
    (link.client as unknown as Internals).getChannel().then(
      (channel) => channel.close(),
      () => undefined,
    );
  }
}

function openLink(connectionString: string): Link {
  const client = EventStoreDBClient.connectionString(connectionString);
  // Plain Append rather than BatchAppend. The client keeps every connection's batched appends in
  // one table, empties it when any connection fails, and then throws where nobody can catch.
  Object.assign(client, { supports: () => Promise.resolve(false) });
  const retired = new AbortController();
  setMaxListeners(0, retired.signal);
  return { client, retired };
}

export function unavailable(cause: unknown): AppError {
  return new AppError('unavailable', describe(cause), { cause });
}

function describe(cause: unknown): string {
  if (cause instanceof AccessDeniedError) {
    return 'EventStoreDB denies access: the user in IMAGEBUNDLE_EVENTSTORE_URL must be able to read $all and write our streams';
  }
  return cause instanceof Silence ? 'EventStoreDB does not answer' : 'EventStoreDB is unavailable';
}
