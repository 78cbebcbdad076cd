import type { Logger } from 'pino';

/** What a process has started, to be stopped in reverse order. */
export class Lifetime {
  readonly #stops: (() => unknown)[] = [];
  #fail: (error: unknown) => void = () => undefined;

  /** Resolves with the error of the first part that cannot go on. */
  readonly failure = new Promise<unknown>((resolve) => (this.#fail = resolve));

  constructor(private readonly log: Logger) {}

  onStop(stop: () => unknown): void {
    this.#stops.push(stop);
  }

  fail(error: unknown): void {
    this.#fail(error);
  }

  /** Runs a loop until the stop. */
  run(loop: (signal: AbortSignal) => Promise<void>): void {
    const controller = new AbortController();
    const ended = loop(controller.signal).catch((error: unknown) => this.fail(error));
    this.onStop(() => {
      controller.abort();
      return ended;
    });
  }

  async stop(): Promise<void> {
    for (const stop of this.#stops.splice(0).reverse()) {
      try {
        await stop();
      } catch (error) {
        this.log.error({ err: error }, 'A part failed to stop cleanly');
      }
    }
  }
}
