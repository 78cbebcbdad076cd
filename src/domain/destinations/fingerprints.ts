import { createHash } from 'node:crypto';

const HEX = /^(?:sha-?256)?\s*(?:fingerprint)?\s*[:=]?\s*((?:[\da-f]{2}[\s:-]?){31}[\da-f]{2})$/i;
const BASE64 = /(?:^|\s|sha-?256:)([a-z\d+/]{43})=?(?:\s|$)/i;

/**
 * The SHA-256 in a fingerprint as OpenSSL, browsers, ssh-keygen, FileZilla or WinSCP print it:
 * hex or base64, with or without their labels.
 */
export function parseFingerprint(text: string): Buffer | undefined {
  const hex = HEX.exec(text.trim())?.[1];
  if (hex) return Buffer.from(hex.replace(/[\s:-]/g, ''), 'hex');
  const base64 = BASE64.exec(text)?.[1];
  return base64 ? Buffer.from(base64, 'base64') : undefined;
}

/** Whether `fingerprint` is that of this certificate or host key. */
export function isFingerprintOf(bytes: Buffer, fingerprint: string): boolean {
  return parseFingerprint(fingerprint)?.equals(sha256(bytes)) ?? false;
}

/** As ssh-keygen prints it. */
export function hostKeyFingerprint(key: Buffer): string {
  return `SHA256:${sha256(key).toString('base64').replace(/=+$/, '')}`;
}

function sha256(bytes: Buffer): Buffer {
  return createHash('sha256').update(bytes).digest();
}
