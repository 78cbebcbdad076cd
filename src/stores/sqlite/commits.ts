import { setImmediate as nextTurn } from 'node:timers/promises';
import { Thread } from '../../common/thread';
import { storeFailure, unavailable } from './database';
import { EVENT_LOG, type Append } from './event-table';

type Writer = Thread<Append[] | 'close', boolean[]>;

/**
 * Writes to the event log from a thread, so that nothing else waits for the disk. The sync is most
 * of an append's cost, so all that come in one turn, or during one commit, share the next.
 */
export class Commits {
  #writer: Writer;
  #next: { appends: Append[]; outcomes: Promise<boolean[]> } | undefined;
  /** Never rejects. */
  #latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly onCommit: () => void,
  ) {
    this.#writer = this.#startWriter();
  }

  /** Whether it is in the log, synced, or met a conflict. */
  async append(append: Append): Promise<boolean> {
    if (!this.#next) {
      const appends: Append[] = [];
      const outcomes = this.#commit(this.#latest, appends);
      this.#next = { appends, outcomes };
      this.#latest = outcomes.catch(() => undefined);
    }
    const index = this.#next.appends.push(append) - 1;
    return (await this.#next.outcomes)[index] === true;
  }

  /** Commits what is waiting. Append nothing afterwards. */
  async close(): Promise<void> {
    await this.#latest;
    await this.#writer.ask('close').catch(() => undefined);
    await this.#writer.stop();
  }

  async #commit(previous: Promise<unknown>, appends: Append[]): Promise<boolean[]> {
    await Promise.all([previous, nextTurn()]);
    this.#next = undefined;
    if (this.#writer.failure) this.#writer = this.#startWriter();
    try {
      return await this.#writer.ask(appends);
    } catch (cause) {
      throw this.#writer.failure ? unavailable(EVENT_LOG, cause) : storeFailure(EVENT_LOG, cause);
    } finally {
      this.onCommit();
    }
  }

  #startWriter(): Writer {
    return new Thread('writes it', require.resolve('./commits.thread'), this.path);
  }
}
