import { createHash } from 'node:crypto';
import {
  fingerprintsToStore,
  parseFingerprints,
} from '../../../src/domain/destinations/fingerprints';

const digest = createHash('sha256').update('a certificate').digest();
const hex = digest.toString('hex');
const pairs = hex.toUpperCase().match(/../g);
const base64 = digest.toString('base64');
const unpadded = base64.slice(0, -1);

test.each([
  hex,
  pairs.join(':'),
  ` ${pairs.join(' ')} `,
  `sha256 Fingerprint=${pairs.join(':')}`,
  `SHA-256: ${pairs.join('-')}`,
  `sha256:${hex}`,
  base64,
  `SHA256:${unpadded}`,
  `256 SHA256:${unpadded} root@ftp (ED25519)`,
  `ssh-ed25519 255 ${unpadded}`,
])('reads %s, also beside another', (text) => {
  expect(parseFingerprints(text)).toEqual([digest]);
  const other = Buffer.alloc(32, 0xab);
  for (const form of [other.toString('hex'), `SHA256:${other.toString('base64')}`]) {
    for (const both of [`${text} ${form}`, `${form} ${text}`, `${form}, ${text}`])
      expect(parseFingerprints(both).sort(Buffer.compare)).toEqual([digest, other]);
  }
});

test('four long ones are stored in a short form', () => {
  const stored = fingerprintsToStore(Array(4).fill(pairs.join(':')).join(' '));
  expect([stored.length, parseFingerprints(stored)]).toEqual([179, Array(4).fill(digest)]);
});

test.each([
  '',
  `MD5:${pairs.slice(0, 16).join(':')}`,
  pairs.slice(0, 20).join(':'),
  hex.slice(1),
  `${hex}00`,
  `${hex} ${hex.slice(2)}`,
  `SHA256:${unpadded.slice(1)}`,
])('refuses "%s"', (text) => expect(parseFingerprints(text)).toEqual([]));
