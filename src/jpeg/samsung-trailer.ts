const ENTRY_BYTES = 12;
/** Its directory has an entry for each of a few dozen blocks. */
export const TRAILER_TAIL_BYTES = 4096;

/** How long the whole Samsung trailer is that a file with this `tail` ends in, if it does. */
export function samsungTrailerBytes(tail: Buffer): number | undefined {
  const end = tail.length - 8;
  if (end < 0) return undefined;
  const mark = tail.toString('latin1', end + 4);
  if (mark !== 'SEFT') return undefined;
  const directory = end - tail.readUInt32LE(end);
  if (directory < 0 || end - directory < ENTRY_BYTES) return undefined;
  const count = tail.readUInt32LE(directory + 8);
  const isSound =
    tail.toString('latin1', directory, directory + 4) === 'SEFH' &&
    directory + ENTRY_BYTES * (count + 1) <= end;
  if (!isSound) return undefined;
  // Each entry says how far before the directory its block begins.
  const distances = Array.from({ length: count }, (_, index) =>
    tail.readUInt32LE(directory + ENTRY_BYTES * (index + 1) + 4),
  );
  return tail.length - directory + Math.max(0, ...distances);
}
