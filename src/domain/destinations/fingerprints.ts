import { createHash } from 'node:crypto';

const HEX =
  /(?:^|\s)(?:sha-?256)?\s*(?:fingerprint)?\s*[:=]?\s*((?:[\da-f]{2}[\s:-]?){31}[\da-f]{2})[,;]?(?=\s|$)/gi;
const BASE64 = /(?:^|\s|sha-?256:)([a-z\d+/]{43})=?[,;]?(?=\s|$)/gi;

/**
 * The SHA-256s in fingerprints as OpenSSL, browsers, ssh-keygen, FileZilla or WinSCP print them:
 * hex or base64, with or without their labels. None if one in hex is cut short or too long.
 */
export function parseFingerprints(text: string): Buffer[] {
  const digitsOf = (form: RegExp): string[] =>
    [...text.matchAll(form)].map(([, digits = '']) => digits);
  const hex = digitsOf(HEX).map((digits) => Buffer.from(digits.replace(/[\s:-]/g, ''), 'hex'));
  const base64 = digitsOf(BASE64).map((digits) => Buffer.from(digits, 'base64'));
  // Only ssh-keygen's form comes with other words.
  const isSound = base64.length > 0 || text.replace(HEX, '').trim() === '';
  return isSound ? [...hex, ...base64] : [];
}

/** Programs written against version 0.1.0 expect no longer a text. Four fit, in the shortest form. */
export const LONGEST_STORED = 200;

/** As given if that fits, and otherwise in base64 alone. */
export function fingerprintsToStore(text: string): string {
  if (text.length <= LONGEST_STORED) return text;
  return parseFingerprints(text)
    .map((each) => each.toString('base64'))
    .join(' ');
}

/** Whether one of these fingerprints is that of this certificate or host key. */
export function isFingerprintOf(bytes: Buffer, fingerprints: string): boolean {
  const digest = sha256(bytes);
  return parseFingerprints(fingerprints).some((each) => each.equals(digest));
}

/** As ssh-keygen prints it. */
export function hostKeyFingerprint(key: Buffer): string {
  return `SHA256:${sha256(key).toString('base64').replace(/=+$/, '')}`;
}

function sha256(bytes: Buffer): Buffer {
  return createHash('sha256').update(bytes).digest();
}
