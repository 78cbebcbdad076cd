import { now } from '../../common/time';
import {
  keyOf,
  numbered,
  type NameEvent,
  type Place,
} from '../../domain/destinations/remote-names';
import type { Repository } from './repository';

/** Which picture has which name in a remote folder. Bundles may share a folder, so the log settles it. */
export class RemoteNames {
  constructor(private readonly holders: Repository<string, string | undefined, NameEvent>) {}

  /** The wanted name, or the first of `NAME_2`, `NAME_3`… that no other picture has. The same picture always gets the same one. */
  async reserve(place: Place, wanted: string, imageDigest: string): Promise<string> {
    for (let count = 1; ; count++) {
      const name = numbered(wanted, count);
      const holder = await this.holders.execute(keyOf(place, name), (current) =>
        current === undefined ? [{ type: 'NameReserved', at: now(), name, imageDigest }] : [],
      );
      if (holder === imageDigest || place.onNameClash === 'overwrite') return name;
    }
  }
}
