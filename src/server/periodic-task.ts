import type { Logger } from 'pino';
import { pause } from '../common/time';

const RETRY_MS = 1000;

/** Work that is done at once, then at intervals and whenever woken, but never twice at a time. */
export class PeriodicTask {
  #woken = new AbortController();

  constructor(
    private readonly name: string,
    private readonly intervalMs: number,
    private readonly work: (signal: AbortSignal) => Promise<void>,
    private readonly log: Logger,
  ) {}

  wake(): void {
    this.#woken.abort();
  }

  async run(signal: AbortSignal): Promise<void> {
    signal.addEventListener('abort', () => this.wake());
    while (!signal.aborted) {
      this.#woken = new AbortController();
      const wait = await this.work(signal).then(
        () => this.intervalMs,
        (error: unknown) => {
          if (!signal.aborted)
            this.log.warn({ err: error }, `${this.name} failed and will be tried again`);
          return RETRY_MS;
        },
      );
      await pause(wait, this.#woken.signal);
    }
  }
}

/** How often to look for files that have been kept long enough: hourly, or sooner if they are kept for less. */
export function pruningInterval(...retentionsMs: number[]): number {
  return Math.min(Math.max(Math.min(...retentionsMs), 1000), 3_600_000);
}
