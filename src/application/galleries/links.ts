import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import type { Gallery } from '../../domain/destinations/decider';
import type { GallerySettings } from '../../domain/destinations/events';
import { deriveKey } from '../../secrets/root-key';

export const GALLERY_PATH = '/g';
const SECRET_BYTES = 18;

export function newLink(savedAtUrl: string | null): Pick<GallerySettings, 'linkId' | 'savedAtUrl'> {
  return { linkId: randomUUID(), savedAtUrl };
}

/** A token is a gallery's id and 144 bits that only the root key can make. */
export class GalleryLinks {
  readonly #key: Uint8Array;

  constructor(
    rootKey: string,
    private readonly publicUrl: (savedAtUrl: string | null) => string,
  ) {
    this.#key = deriveKey(rootKey, 'gallery links');
  }

  readonly urlOf = (gallery: Gallery): string =>
    `${this.publicUrl(gallery.savedAtUrl)}${GALLERY_PATH}/${this.#tokenOf(gallery)}`;

  idIn(token: string): number {
    return parseInt(token, 10);
  }

  opens(token: string, gallery: Gallery): boolean {
    const [given, right] = [Buffer.from(token), Buffer.from(this.#tokenOf(gallery))];
    return given.length === right.length && timingSafeEqual(given, right);
  }

  /** Hex, as chat programs cut a link at a final `-` or `_`. */
  #tokenOf({ id, linkId }: Gallery): string {
    return `${id}-${createHmac('sha256', this.#key).update(`${id} ${linkId}`).digest().toString('hex', 0, SECRET_BYTES)}`;
  }
}
