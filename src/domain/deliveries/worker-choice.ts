/** A destination that has had work lately, and is not paused. */
export interface Candidate {
  hasWork: boolean;
  /** Its server is down, and is not to be tried yet. */
  isClosed: boolean;
  /** When its worker started, or else when it last had one. */
  since: number;
  hasWorker: boolean;
}

/** How long a destination keeps its worker while others wait for one. */
const TURN_MS = 30_000;

/**
 * Which destinations have a worker. Past `most`, those that are idle or down give theirs up first,
 * and the others take turns, so that none waits for another's whole backlog.
 */
export function chooseForWorkers<Chosen extends Candidate>(
  candidates: Chosen[],
  most: number,
  now: number,
): Chosen[] {
  function rankOf({ hasWork, isClosed, hasWorker, since }: Candidate): number {
    if (!hasWork) return hasWorker ? 5 : 6;
    if (isClosed) return hasWorker ? 3 : 4;
    if (!hasWorker) return 1;
    return now - since < TURN_MS ? 0 : 2;
  }
  // Of equals, whoever has waited longest gets a worker, and whoever has had one longest loses it.
  const seniority = ({ hasWorker, since }: Candidate): number => (hasWorker ? -since : since);
  return candidates
    .toSorted((a, b) => rankOf(a) - rankOf(b) || seniority(a) - seniority(b))
    .slice(0, most);
}
