import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Destination } from './decider';

export interface NameEvent {
  type: 'NameReserved';
  at: string;
  name: string;
  imageDigest: string;
}

export type Place = Pick<Destination, 'host' | 'port' | 'username' | 'remotePath' | 'onNameClash'>;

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

const FORBIDDEN_ON_WINDOWS = /[<>:"|?*]/g;
/** What Windows forbids, then also all but ASCII, then all but letters, digits, dots and dashes. */
const AWKWARD_CHARACTERS = [FORBIDDEN_ON_WINDOWS, /[<>:"|?*]|[^ -~]/gu, /[^\w.-]/gu];

export function isForbiddenOnWindows(name: string): boolean {
  return name.search(FORBIDDEN_ON_WINDOWS) >= 0;
}

/** For a server that refuses a name: ever plainer ones, with `_` for the characters that may be why. */
export function plainerNames(name: string): string[] {
  const names = AWKWARD_CHARACTERS.map((awkward) => name.normalize('NFC').replace(awkward, '_'));
  return [...new Set(names)].filter((each) => each !== name);
}

// Errs towards a clash: many servers ignore case, and to most logins "in" and "/in" are one folder.
export function keyOf({ host, port, username, remotePath }: Place, name: string): string {
  const place = JSON.stringify([host, port, username, posix.join('/', remotePath, name)]);
  return createHash('sha256')
    .update(place.normalize('NFC').toLowerCase())
    .digest('hex')
    .slice(0, 40);
}
