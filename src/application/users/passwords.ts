import { randomInt } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';

// Lower case without look-alikes: a camera's on-screen keyboard needs no change of page for these.
const EASY_LETTERS = 'abcdefghjkmnpqrstuvwxyz';

/** Argon2id at the library's defaults, which are OWASP's: 19 MiB, two passes. */
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFC'));
}

/** Takes as long for an unknown user (no hash) as for a known one. */
export async function verifyPassword(
  stored: string | undefined,
  password: string,
): Promise<boolean> {
  if (stored !== undefined) return verify(stored, password.normalize('NFC'));
  await hashPassword(password);
  return false;
}

/** About 72 bits; 16 characters is the most that some cameras take. */
export function generatePassword(): string {
  return Array.from({ length: 16 }, () => EASY_LETTERS.charAt(randomInt(EASY_LETTERS.length))).join(
    '',
  );
}
