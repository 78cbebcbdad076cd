/** The wrong passwords given for one name from one address, since its last good login. */
export interface Failures {
  count: number;
  lastAt: number;
}

const UNDELAYED = 3;
const DELAY_STEP_MS = 250;
const REFUSED_FROM = 8;
const FIRST_REFUSAL_MS = 30_000;
// Short enough that a camera whose password has been corrected is soon back.
const LONGEST_REFUSAL_MS = 300_000;
const FORGOTTEN_AFTER_MS = 3_600_000;

export function withFailure(failures: Failures | undefined, now: number): Failures {
  return { count: countAt(failures, now) + 1, lastAt: now };
}

/** How long the next attempt waits before its password is looked at. */
export function delayMs(failures: Failures | undefined, now: number): number {
  const count = Math.min(countAt(failures, now), REFUSED_FROM - 1);
  return Math.max(0, count - UNDELAYED + 1) * DELAY_STEP_MS;
}

/** How much longer attempts are refused unseen; 0 if they are not. */
export function refusalMs(failures: Failures | undefined, now: number): number {
  if (!failures || failures.count < REFUSED_FROM) return 0;
  const length = FIRST_REFUSAL_MS * 2 ** (failures.count - REFUSED_FROM);
  return Math.max(0, failures.lastAt + Math.min(length, LONGEST_REFUSAL_MS) - now);
}

function countAt(failures: Failures | undefined, now: number): number {
  return failures && now - failures.lastAt < FORGOTTEN_AFTER_MS ? failures.count : 0;
}
