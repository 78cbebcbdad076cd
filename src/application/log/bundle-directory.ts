import { notFound } from '../../common/errors';
import { inGroups } from '../../common/in-groups';
import { KeyedMutex } from '../../common/keyed-mutex';
import type { Bundle } from '../../domain/bundles/decider';
import type { Destination } from '../../domain/destinations/decider';
import type { LogFeed } from './feed';
import { BUNDLE_STREAM, eventsByKey, type Streams } from './streams';

export interface Directory {
  /** Deleted ones too. */
  bundles: ReadonlyMap<number, Omit<Bundle, 'rules'>>;
  destinations: ReadonlyMap<number, Destination>;
}

/** Every bundle and destination, from the log: the write path may not ask a read model for them. */
export class BundleDirectory {
  readonly #bundles = new Map<number, Omit<Bundle, 'rules'>>();
  readonly #destinations = new Map<number, Destination>();
  readonly #changed = new Set<number>();
  #hasGap = true;
  readonly #mutex = new KeyedMutex();

  constructor(
    private readonly streams: Streams,
    private readonly feed: LogFeed,
  ) {
    feed.listen({
      onEvents: (batch) => {
        for (const id of eventsByKey(batch, BUNDLE_STREAM).keys()) this.#changed.add(Number(id));
      },
      onGap: () => (this.#hasGap = true),
    });
  }

  /** It shows every earlier write, whichever process made it. */
  async current(): Promise<Directory> {
    await this.feed.caughtUp();
    await this.#mutex.run('refresh', () => this.#refresh());
    return { bundles: this.#bundles, destinations: this.#destinations };
  }

  async bundleIdOf(destinationId: number): Promise<number> {
    const destination = (await this.current()).destinations.get(destinationId);
    if (!destination) throw notFound('Destination', destinationId);
    return destination.bundleId;
  }

  async #refresh(): Promise<void> {
    const ids = new Set(this.#changed);
    const hasGap = this.#hasGap;
    this.#changed.clear();
    this.#hasGap = false;
    try {
      if (hasGap) {
        const last = await this.streams.ids.last('bundle');
        for (let id = 1; id <= last; id++) ids.add(id);
        for (const id of this.#bundles.keys()) ids.add(id);
      }
      await inGroups([...ids], async (id) => this.#put(id, await this.streams.bundles.load(id)));
    } catch (error) {
      for (const id of ids) this.#changed.add(id);
      this.#hasGap ||= hasGap;
      throw error;
    }
  }

  #put(id: number, bundle: Bundle | undefined): void {
    for (const old of this.#bundles.get(id)?.destinations ?? [])
      if (this.#destinations.get(old.id) === old) this.#destinations.delete(old.id);
    this.#bundles.delete(id);
    if (!bundle) return;
    // Rules can be large, and nobody looks for them here.
    const { rules: _rules, ...listed } = bundle;
    this.#bundles.set(id, listed);
    for (const each of bundle.destinations) this.#destinations.set(each.id, each);
  }
}
