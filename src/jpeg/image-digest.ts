import { createCipheriv } from 'node:crypto';

// Any fixed values do. Others would keep stored pictures from recognising their corrections.
const KEY = Buffer.from('ImageBundle GMAC');
const NONCE = Buffer.alloc(12);

/**
 * Tells whether two pictures have equal image data. It is GMAC, which processors compute at least
 * as fast as SHA-256, and 17 times faster where they have no SHA instructions. Its 128 bits do not
 * collide by chance, but as the key is public they prove nothing about a file: `sha256` does that.
 */
export class ImageDigest {
  readonly #gmac = createCipheriv('aes-128-gcm', KEY, NONCE);

  update(bytes: Buffer): void {
    this.#gmac.setAAD(bytes);
  }

  /** Call once, after the last bytes. */
  finish(): string {
    this.#gmac.final();
    return this.#gmac.getAuthTag().toString('hex');
  }
}
