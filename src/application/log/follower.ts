import { EventEmitter, once } from 'node:events';
import type { Logger } from 'pino';
import { AppError } from '../../common/errors';
import { pause } from '../../common/time';
import { UnknownEventError } from '../../stores/event-encoding';
import type { EventStore, Position, StoredEvent } from '../../stores/event-store';

export interface LogReader {
  /** For the log and for messages. */
  name: string;
  /** Gives the position after which to read. Called again after any failure, so it starts afresh. */
  begin(): Promise<Position | undefined>;
  take(batch: StoredEvent[]): Promise<void> | void;
}

const RETRY_MS = 1000;
const PATIENCE_MS = 5000;

/** Hands a reader the log's events, in order, and tells others when it has had them all. */
export class LogFollower {
  /** Undefined until the reader has begun. */
  #reached: Position | undefined;
  readonly #progress = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly store: EventStore,
    private readonly reader: LogReader,
    private readonly log: Logger,
  ) {}

  /** Rejects only on an event from a newer release. */
  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        const from = await this.reader.begin();
        this.#reach(from);
        for await (const batch of this.store.subscribe(from, signal)) {
          await this.reader.take(batch);
          this.#reach(batch.at(-1)?.position);
        }
        return;
      } catch (error) {
        this.#reached = undefined;
        if (error instanceof UnknownEventError) throw error;
        this.log.warn({ err: error, reader: this.reader.name }, 'A reader of the log begins again');
        await pause(RETRY_MS, signal);
      }
    }
  }

  /**
   * Resolves when the reader has had every event that is in the log now, whichever process wrote
   * it. Rejects with `unavailable` when `signal` aborts, or without one after a few seconds.
   */
  async caughtUp(signal?: AbortSignal): Promise<void> {
    const head = (await this.store.head()) ?? '';
    while (this.#reached === undefined || this.#reached < head) {
      signal ??= AbortSignal.timeout(PATIENCE_MS);
      await once(this.#progress, 'progress', { signal }).catch((cause: unknown) => {
        const message = `The event log is still being read (${this.reader.name}). Try again shortly.`;
        throw new AppError('unavailable', message, { cause });
      });
    }
  }

  #reach(position: Position = ''): void {
    this.#reached = position;
    this.#progress.emit('progress');
  }
}
