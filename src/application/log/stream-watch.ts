import { onAbort } from '../../common/abort';
import { DAY_MS, pause } from '../../common/time';
import type { DomainEvent } from '../../domain/catalogue';
import type { StreamName } from '../../stores/event-store';
import type { LogFeed } from './feed';
import type { Repository } from './repository';

/** Loads streams, and can then sleep until one of them changes. No change in between is missed. */
export class StreamWatch {
  readonly #streams = new Set<StreamName>();
  readonly #woken = new AbortController();

  static async during<Result>(
    feed: LogFeed,
    work: (watch: StreamWatch) => Promise<Result>,
  ): Promise<Result> {
    const watch = new StreamWatch();
    const end = feed.listen({
      onEvents(batch) {
        if (batch.some(({ stream }) => watch.#streams.has(stream))) watch.wake();
      },
      onGap: () => watch.wake(),
    });
    return work(watch).finally(end);
  }

  load<Key, State, Event extends DomainEvent>(
    repository: Repository<Key, State, Event>,
    key: Key,
  ): Promise<State> {
    this.#streams.add(repository.streamOf(key));
    return repository.load(key);
  }

  wake(): void {
    this.#woken.abort();
  }

  /** Ends early when it is woken, or `signal` aborts. */
  sleepUntil(time: number, signal: AbortSignal): Promise<void> {
    // A timer of over 24 days would fire at once.
    const ms = Math.min(time - Date.now(), DAY_MS);
    return onAbort(
      signal,
      () => this.wake(),
      () => pause(Math.max(ms, 0), this.#woken.signal),
    );
  }
}
