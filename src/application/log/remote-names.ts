import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { Repository } from './repository';
import type { EventStore } from '../../stores/event-store';
import { now } from '../../common/time';
import type { Destination } from '../../domain/destinations/decider';

export interface NameEvent {
  type: 'NameReserved';
  at: string;
  name: string;
  imageDigest: string;
}

type Place = Pick<Destination, 'host' | 'port' | 'username' | 'remotePath' | 'onNameClash'>;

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

const MAX_NAME_BYTES = 255;

export function numbered(name: string, count: number): string {
  const extension = posix.extname(name);
  const ending = count === 1 ? extension : `_${count}${extension}`;
  const stem = Array.from(
    name.slice(0, name.length - extension.length).replace(/[/\\\p{Cc}]/gu, '_'),
  );
  while (stem.length > 0 && Buffer.byteLength(stem.join('') + ending) > MAX_NAME_BYTES) stem.pop();
  return stem.join('') + ending;
}

// Errs towards a clash: many servers ignore case, and to most logins "in" and "/in" are one folder.
function keyOf({ host, port, username, remotePath }: Place, name: string): string {
  const place = JSON.stringify([host, port, username, posix.join('/', remotePath, name)]);
  return createHash('sha256')
    .update(place.normalize('NFC').toLowerCase())
    .digest('hex')
    .slice(0, 40);
}
