import { isDeepStrictEqual } from 'node:util';
import { AppError } from '../../common/errors';
import type { Reading, ReadOptions, Rewrite } from '../fields/types';
import { hasArrived, isWaiting, type DeliveryEvent, type Distribution } from './distribution';
import type { JobEvent, Route, Upload } from './events';
import { distributionOf, type Job } from './job';
import { isSettled } from './status';

export const DESTINATION_DELETED = 'The destination was deleted';

// Activities can run twice, so each command here recognises its own repeat and decides nothing.

export function acceptUpload(
  job: Job | undefined,
  jobId: string,
  upload: Upload,
  at: string,
): JobEvent[] {
  return job ? [] : [{ type: 'UploadAccepted', at, jobId, upload }];
}

export function needsReading(job: Job, options: ReadOptions): boolean {
  return !job.routed && (job.isReadingStale || !isDeepStrictEqual(job.readOptions, options));
}

export function recordReading(
  job: Job,
  reading: Reading,
  options: ReadOptions,
  at: string,
): JobEvent[] {
  return needsReading(job, options)
    ? [{ type: 'MetadataExtracted', at, jobId: job.id, reading, options }]
    : [];
}

export function recordRouting(
  job: Job,
  routing: { bundleRevision: number; routes: Route[]; warnings: string[] },
  at: string,
): JobEvent[] {
  return job.routed ? [] : [{ type: 'JobRouted', at, jobId: job.id, ...routing }];
}

export function failJob(job: Job, error: string, at: string): JobEvent[] {
  return job.routed || job.error === error ? [] : [{ type: 'JobFailed', at, jobId: job.id, error }];
}

export function recordCopy(
  job: Job,
  forDestinations: number[],
  rewrite: Rewrite,
  at: string,
): JobEvent[] {
  const destinationIds = forDestinations.filter((id) => distributionOf(job, id)?.sends === null);
  return destinationIds.length > 0
    ? [{ type: 'CopyPrepared', at, jobId: job.id, destinationIds, ...rewrite }]
    : [];
}

type WithoutEnvelope<Event> = Event extends unknown ? Omit<Event, 'at' | 'jobId'> : never;
export type DeliveryOutcome = WithoutEnvelope<DeliveryEvent>;

/** An arrival is recorded even after a cancel, since the agency has the picture; all else needs a waiting delivery. */
export function recordOutcome(job: Job, outcome: DeliveryOutcome, at: string): JobEvent[] {
  const distribution = distributionOf(job, outcome.destinationId);
  if (!distribution) return [];
  const applies =
    outcome.type === 'PictureDelivered' ? !hasArrived(distribution) : isWaiting(distribution);
  return applies ? [{ ...outcome, at, jobId: job.id }] : [];
}

export function endWorkflow(job: Job, at: string): JobEvent[] {
  return isSettled(job) && !job.workflowEnded ? [{ type: 'WorkflowEnded', at, jobId: job.id }] : [];
}

export function requestRetry(job: Job, resend: number[], userId: number, at: string): JobEvent[] {
  if (job.originalRemoved)
    throw new AppError('gone', `The original of job ${job.id} is no longer kept; upload it again`);
  return [
    { type: 'RetryRequested', at, jobId: job.id, resend, userId },
    ...job.distributions.flatMap((each) => wake(job, each, at)),
  ];
}

/** Under the routing on record. */
export function retryDelivery(job: Job, destinationId: number, at: string): JobEvent[] {
  const distribution = distributionOf(job, destinationId);
  if (distribution?.status === 'failed' && !job.originalRemoved)
    return [{ type: 'DeliveryReopened', at, jobId: job.id, destinationId, by: 'retry' }];
  return distribution ? wake(job, distribution, at) : [];
}

/** For a workflow run that began with a reset: the destinations that failed in an earlier run. */
export function failuresToReplay(job: Job, runId: string): number[] {
  return job.distributions
    .filter(({ status, failedInRun }) => status === 'failed' && failedInRun !== runId)
    .flatMap(({ destinationId }) => (job.originalRemoved ? [] : destinationId));
}

export function replayFailures(job: Job, runId: string, at: string): JobEvent[] {
  return failuresToReplay(job, runId).map((destinationId) => ({
    type: 'DeliveryReopened',
    at,
    jobId: job.id,
    destinationId,
    by: 'reset',
  }));
}

/** Stops what is waiting or held. What has failed stays failed. */
export function cancelJob(job: Job, reason: string, at: string): JobEvent[] {
  const events: JobEvent[] = job.distributions.filter(isUnsent).map(({ destinationId }) => ({
    type: 'DeliveryCancelled',
    at,
    jobId: job.id,
    destinationId,
    reason,
  }));
  // A failed routing is tried again whenever the workflow wakes, which would undo these.
  return job.routed || (job.error !== null && events.length === 0)
    ? events
    : [{ type: 'RoutingCancelled', at, jobId: job.id }, ...events];
}

/** For a deleted destination. */
export function abandonDelivery(job: Job, destinationId: number, at: string): JobEvent[] {
  const distribution = distributionOf(job, destinationId);
  return distribution && isUnsent(distribution)
    ? [{ type: 'DeliveryCancelled', at, jobId: job.id, destinationId, reason: DESTINATION_DELETED }]
    : [];
}

function isUnsent(distribution: Distribution): boolean {
  return isWaiting(distribution) || distribution.status === 'held';
}

function wake(
  job: Job,
  { status, nextAttemptAt, destinationId }: Distribution,
  at: string,
): JobEvent[] {
  const isAsleep = status === 'retrying' && (nextAttemptAt ?? at) > at;
  return isAsleep ? [{ type: 'DeliveryWoken', at, jobId: job.id, destinationId }] : [];
}
