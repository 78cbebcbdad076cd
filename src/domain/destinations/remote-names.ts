import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { isServer, type Destination } from './decider';

export interface NameEvent {
  type: 'NameReserved';
  at: string;
  name: string;
  imageDigest: string;
  /** Set if the destination resizes. */
  size?: string;
}

/** Who has a name. Two sizes of one image are two files. */
export type Holder = Pick<NameEvent, 'imageDigest' | 'size'>;

/** A folder that destinations may share. */
export interface Place {
  host: string;
  port: number;
  username: string;
  remotePath: string;
  onNameClash: Destination['onNameClash'];
}

export function placeOf(destination: Destination): Place {
  if (isServer(destination)) return destination;
  const { type, id, onNameClash } = destination;
  const own =
    destination.type === 'rclone'
      ? { username: destination.remote, remotePath: destination.remotePath }
      : { username: String(id), remotePath: '' };
  return { host: type, port: 0, onNameClash, ...own };
}

/** `isCorrection` keeps the name that a picture has there, though the destination's size has changed since. */
export function mayTakeName(
  holder: Holder,
  { onNameClash }: Place,
  wanted: Holder,
  isCorrection: boolean,
): boolean {
  const isSameImage = holder.imageDigest === wanted.imageDigest;
  return (
    (isCorrection || holder.size === wanted.size) && (isSameImage || onNameClash === 'overwrite')
  );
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

const FORBIDDEN_ON_WINDOWS = /[<>:"|?*]/g;
/** What Windows forbids, then also all but ASCII, then all but letters, digits, dots and dashes. */
const AWKWARD_CHARACTERS = [FORBIDDEN_ON_WINDOWS, /[<>:"|?*]|[^ -~]/gu, /[^\w.-]/gu];

export function isForbiddenOnWindows(name: string): boolean {
  return name.search(FORBIDDEN_ON_WINDOWS) >= 0;
}

/** A name that Windows can unpack. One that had to change is none of `taken`, and joins them. */
export function nameForWindows(name: string, taken: Set<string>): string {
  if (!isForbiddenOnWindows(name)) return name;
  for (let count = 1; ; count++) {
    const plain = numbered(name.replace(FORBIDDEN_ON_WINDOWS, '_'), count);
    if (taken.has(plain)) continue;
    taken.add(plain);
    return plain;
  }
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
