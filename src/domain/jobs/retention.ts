import { isWaiting } from './distribution';
import type { JobEvent } from './events';
import { distributionOf, type Job } from './job';
import { isSettled, statusOf } from './status';

/** An original goes if its job has had its status since before this time. An empty one keeps all. */
export interface Cutoffs {
  /** For `completed` and `cancelled`. */
  done: string;
  /** For `unrouted`, `failed`, `partial` and `held`. */
  unsent: string;
}

/** Which cutoff holds for a job's original, if any. */
export function retentionOf(job: Job): keyof Cutoffs | undefined {
  if (job.originalRemoved || job.inReview || !isSettled(job)) return undefined;
  return ['completed', 'cancelled'].includes(statusOf(job)) ? 'done' : 'unsent';
}

/**
 * `versions` are the picture's other uploads. A job that was skipped in favour of one of them is
 * all that can still be sent if that one never arrives, so until then it counts as unsent.
 */
export function removeOriginal(
  job: Job,
  versions: Job[],
  cutoffs: Cutoffs,
  at: string,
): JobEvent[] {
  const awaited = job.distributions
    .filter(({ status }) => status === 'superseded')
    .map(({ destinationId }) =>
      versions
        .filter(({ createdAt }) => createdAt >= job.createdAt)
        .flatMap((version) => distributionOf(version, destinationId) ?? []),
    )
    .filter((theirs) => theirs.length > 0 && theirs.every(({ deliveredAt }) => !deliveredAt));
  const kind = retentionOf(job);
  if (!kind || awaited.flat().some(isWaiting)) return [];
  const isOld = (cutoff: string): boolean => job.statusSince < cutoff;
  const isDue = isOld(cutoffs[kind]) && (awaited.length === 0 || isOld(cutoffs.unsent));
  return isDue ? [{ type: 'OriginalRemoved', at, jobId: job.id }] : [];
}
