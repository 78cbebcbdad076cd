import { hasArrived, isWaiting } from './distribution';
import type { Job } from './job';

export const JOB_STATUSES = [
  'pending',
  'processing',
  'completed',
  'partial',
  'failed',
  'held',
  'cancelled',
  'unrouted',
  'review',
] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export function statusOf(job: Job): JobStatus {
  const { distributions } = job;
  if (distributions.some(isWaiting)) return 'processing';
  if (job.error === null && !job.routed) return job.reading ? 'processing' : 'pending';
  if (job.inReview) return 'review';
  if (failureOf(job) !== null) return distributions.some(hasArrived) ? 'partial' : 'failed';
  if (distributions.length === 0) return job.cancelledUnrouted ? 'cancelled' : 'unrouted';
  if (distributions.some(({ status }) => status === 'held')) return 'held';
  return distributions.some(hasArrived) ? 'completed' : 'cancelled';
}

/** Nothing is still being tried. */
export function isSettled(job: Job): boolean {
  const status = statusOf(job);
  return status !== 'pending' && status !== 'processing';
}

/** What failed for good, naming each destination. */
export function failureOf(job: Job): string | null {
  const failures = job.distributions
    .filter(({ status }) => status === 'failed')
    .map(
      ({ destinationName, destinationId, error }) =>
        `${destinationName} (destination ${destinationId}): ${error ?? 'failed'}`,
    );
  if (job.error !== null) failures.unshift(job.error);
  return failures.length > 0 ? failures.join('; ') : null;
}
