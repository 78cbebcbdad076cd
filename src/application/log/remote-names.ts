import { now } from '../../common/time';
import {
  keyOf,
  mayTakeName,
  numbered,
  type Holder,
  type NameEvent,
  type Place,
} from '../../domain/destinations/remote-names';
import type { Repository } from './repository';

/** Which picture has which name in a remote folder. Bundles may share a folder, so the log settles it. */
export class RemoteNames {
  constructor(private readonly holders: Repository<string, Holder | undefined, NameEvent>) {}

  /** The wanted name, or the first of `NAME_2`, `NAME_3`… that no other picture has. The same picture always gets the same one. */
  async reserve(
    place: Place,
    wanted: string,
    imageDigest: string,
    { size, isCorrection = false }: { size?: string; isCorrection?: boolean } = {},
  ): Promise<string> {
    for (let count = 1; ; count++) {
      const name = numbered(wanted, count);
      const key = keyOf(place, name);
      // A name never changes hands.
      const holder =
        this.holders.lastSeen(key) ??
        (await this.holders.executeUnread(key, (current) =>
          current === undefined
            ? [{ type: 'NameReserved', at: now(), name, imageDigest, size }]
            : [],
        ));
      if (holder && mayTakeName(holder, place, { imageDigest, size }, isCorrection)) return name;
    }
  }
}
