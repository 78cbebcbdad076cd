const FIRST_MS = 1000;
const LONGEST_MS = 60_000;

/** The wait after this many failures in a row: 1 s, doubling up to 60 s. */
export function backoffMs(failures: number): number {
  return Math.min(FIRST_MS * 2 ** Math.max(failures - 1, 0), LONGEST_MS);
}
