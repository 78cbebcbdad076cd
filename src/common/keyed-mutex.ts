import { untilAborted } from './abort';

/** Runs tasks that share a key one after another, within this process. */
export class KeyedMutex {
  readonly #last = new Map<string, Promise<unknown>>();

  async run<Result>(key: string, task: () => Promise<Result>): Promise<Result> {
    const mine = (this.#last.get(key) ?? Promise.resolve()).then(task, task);
    this.#last.set(key, mine);
    try {
      return await mine;
    } finally {
      if (this.#last.get(key) === mine) this.#last.delete(key);
    }
  }

  /** Waits for the mutex, and resolves with the function that releases it, which may be called more than once. */
  async acquire(key: string, signal: AbortSignal): Promise<() => void> {
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    const begun = new Promise<void>((begin) => {
      void this.run(key, () => {
        begin();
        return ended;
      });
    });
    try {
      await untilAborted(begun, signal);
    } catch (error) {
      end();
      throw error;
    }
    return end;
  }
}
