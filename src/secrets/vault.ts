import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { AppError } from '../common/errors';
import { deriveKey } from './root-key';

const FORMAT = 'v1.';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Seals destination secrets with AES-256-GCM, as `v1.` and the base64url of nonce, tag and ciphertext. */
export class Vault {
  readonly #key: Uint8Array;

  constructor(rootKey: string) {
    this.#key = deriveKey(rootKey, 'sealing');
  }

  seal(secret: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.#key, nonce);
    const ciphertext = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final()]);
    return FORMAT + Buffer.concat([nonce, cipher.getAuthTag(), ciphertext]).toString('base64url');
  }

  open(sealed: string): string {
    const bytes = Buffer.from(sealed.slice(FORMAT.length), 'base64url');
    try {
      const nonce = bytes.subarray(0, NONCE_BYTES);
      const decipher = createDecipheriv('aes-256-gcm', this.#key, nonce, {
        authTagLength: TAG_BYTES,
      });
      decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const ciphertext = bytes.subarray(NONCE_BYTES + TAG_BYTES);
      return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString('utf8');
    } catch {
      throw new AppError(
        'conflict',
        "The destination's password was sealed with another secret key. Restore that key (IMAGEBUNDLE_SECRET_KEY or secret.key), or save the password again.",
      );
    }
  }
}
