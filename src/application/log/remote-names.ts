import { now } from '../../common/time';
import {
  keyOf,
  numbered,
  type NameEvent,
  type Place,
} from '../../domain/destinations/remote-names';
import type { EventStore } from '../../stores/event-store';
import { Repository } from './repository';

/** Which picture has which name in a remote folder. Bundles may share a folder, so the log settles it. */
export class RemoteNames {
  readonly #holders;

  constructor(store: EventStore) {
    this.#holders = new Repository<string, string | undefined, NameEvent>(store, {
      streamOf: (key) => `name-${key}`,
      initial: undefined,
      evolve: (_holder, event) => event.imageDigest,
    });
  }

  /** The wanted name, or the first of `NAME_2`, `NAME_3`… that no other picture has. The same picture always gets the same one. */
  async reserve(place: Place, wanted: string, imageDigest: string): Promise<string> {
    for (let count = 1; ; count++) {
      const name = numbered(wanted, count);
      const holder = await this.#holders.execute(keyOf(place, name), (current) =>
        current === undefined ? [{ type: 'NameReserved', at: now(), name, imageDigest }] : [],
      );
      if (holder === imageDigest || place.onNameClash === 'overwrite') return name;
    }
  }
}
