import { isDeepStrictEqual } from 'node:util';
import { AppError } from '../../common/errors';
import type { Captioning } from '../captions/captioning';
import { CANCELLATIONS, causeOfFailure, type Cancellation } from '../deliveries/causes';
import type { Reading, ReadOptions, Rewrite } from '../fields/types';
import type { Memo } from '../memos/memo';
import type { Step } from '../rules/transforms';
import type { Person } from '../users/actor';
import {
  isThere,
  isUnsent,
  isWaiting,
  type DeliveryEvent,
  type Distribution,
} from './distribution';
import type { JobEvent, Route, Upload } from './events';
import { distributionOf, hasRoutes, type Job } from './job';
import { isSettled } from './status';
import { needsAPerson, troublesOf } from './troubles';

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
  return job.routed
    ? isUnread(job)
    : job.isReadingStale || !isDeepStrictEqual(job.readOptions, options);
}

/** Also a job that was cancelled at once is read, for its caption to show. */
export function isUnread(job: Job): boolean {
  return job.isReadingStale || (job.cancelledUnrouted && !job.reading);
}

export function recordReading(
  job: Job,
  reading: Reading,
  options: ReadOptions,
  at: string,
  captioning?: Captioning,
): JobEvent[] {
  return needsReading(job, options)
    ? [{ type: 'MetadataExtracted', at, jobId: job.id, reading, options, captioning }]
    : [];
}

export function requireReview(job: Job, at: string): JobEvent[] {
  return job.routed ? [] : [{ type: 'ReviewRequired', at, jobId: job.id }];
}

/** A job that has not got as far as review will pass it by. One that went without is left as it is. */
export function release(job: Job, user: Person, at: string): JobEvent[] {
  if (job.cancelledUnrouted && job.distributions.length === 0) {
    throw new AppError(
      'conflict',
      `${job.filename} was discarded. Retry it to bring it back to review`,
    );
  }
  return job.released || hasRoutes(job) ? [] : [{ type: 'JobReleased', at, jobId: job.id, user }];
}

export function attachMemo(job: Job, memo: Memo | null | undefined, at: string): JobEvent[] {
  return memo && job.memo?.id !== memo.id
    ? [{ type: 'MemoAttached', at, jobId: job.id, memo }]
    : [];
}

export function recordRouting(
  job: Job,
  routing: { bundleRevision: number; routes: Route[]; warnings: string[]; nearMisses?: number[] },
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
  rewrite: Rewrite & { steps?: Step[] },
  at: string,
): JobEvent[] {
  const destinationIds = forDestinations.filter((id) => distributionOf(job, id)?.sends === null);
  return destinationIds.length > 0
    ? [{ type: 'CopyPrepared', at, jobId: job.id, destinationIds, ...rewrite }]
    : [];
}

type WithoutEnvelope<Event> = Event extends unknown ? Omit<Event, 'at' | 'jobId'> : never;
export type DeliveryOutcome = WithoutEnvelope<DeliveryEvent>;

/** What has happened at the agency is recorded even after a cancel; all else needs a waiting delivery. */
export function recordOutcome(job: Job, outcome: DeliveryOutcome, at: string): JobEvent[] {
  const distribution = distributionOf(job, outcome.destinationId);
  if (!distribution) return [];
  const applies =
    outcome.type === 'PictureDelivered'
      ? distribution.status !== 'delivered' || distribution.forced
      : outcome.type === 'DeliveryLeftInDoubt' || isWaiting(distribution);
  const coded = 'error' in outcome ? { ...outcome, cause: causeOfFailure(outcome.error) } : outcome;
  return applies ? [{ ...coded, at, jobId: job.id }] : [];
}

export function endWorkflow(job: Job, at: string): JobEvent[] {
  return isSettled(job) && !job.workflowEnded ? [{ type: 'WorkflowEnded', at, jobId: job.id }] : [];
}

export function requireOriginal(job: Job): void {
  if (job.originalRemoved)
    throw new AppError('gone', `The original of job ${job.id} is no longer kept; upload it again`);
}

export function requestRetry(job: Job, resend: number[], user: Person, at: string): JobEvent[] {
  requireOriginal(job);
  return [
    { type: 'RetryRequested', at, jobId: job.id, resend, ...user },
    ...job.distributions.flatMap((each) => wake(job, each, at)),
  ];
}

/** To exactly these, and again if they have it. */
export function addDeliveries(
  job: Job,
  routes: Route[],
  user: Person | undefined,
  at: string,
): JobEvent[] {
  requireOriginal(job);
  return [
    { type: 'DeliveriesAdded', at, jobId: job.id, routes, user },
    ...routes
      .flatMap(({ destinationId }) => distributionOf(job, destinationId) ?? [])
      .flatMap((each) => wake(job, each, at)),
  ];
}

/** Under the routing on record. */
export function retryDelivery(
  job: Job,
  destinationId: number,
  at: string,
  user?: Person,
): JobEvent[] {
  const distribution = distributionOf(job, destinationId);
  // Version 0.1.0 left a cancelled job's failures as they were.
  if (job.wasStopped)
    return cancelJob(job, { cause: 'by_user', destinationIds: [destinationId] }, at);
  if (distribution?.status === 'failed' && !job.originalRemoved)
    return [{ type: 'DeliveryReopened', at, jobId: job.id, destinationId, by: 'retry', user }];
  return distribution ? wake(job, distribution, at) : [];
}

/** For a workflow run that began with a reset: the destinations that failed in an earlier run. */
export function failuresToReplay(job: Job, runId: string): number[] {
  return job.distributions
    .filter(({ status, failedInRun }) => status === 'failed' && failedInRun !== runId)
    .flatMap(({ destinationId }) => (job.originalRemoved || job.wasStopped ? [] : destinationId));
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

export interface CancelOrder {
  cause: Cancellation;
  /** In place of the cause's usual words. */
  reason?: string;
  user?: Person;
  /** All of them, unless given. */
  destinationIds?: number[];
}

/** Stops what waits, is held or has failed. */
export function cancelJob(job: Job, order: CancelOrder, at: string): JobEvent[] {
  const { cause, reason = CANCELLATIONS[cause], user, destinationIds } = order;
  const unsent = job.distributions.filter(isUnsent).map(({ destinationId }) => destinationId);
  // A routing that is still to come may choose any of those named.
  const ids = destinationIds?.filter((id) => unsent.includes(id) || !hasRoutes(job)) ?? unsent;
  const events = ids.map((destinationId): JobEvent => ({
    type: 'DeliveryCancelled',
    at,
    jobId: job.id,
    destinationId,
    reason,
    cause,
    user,
    ...(!destinationIds && { isWholeJob: true }),
  }));
  const isUnrouted =
    cause === 'withdrawn' && job.distributions.length === 0 && !job.cancelledUnrouted;
  const stopsRouting = !destinationIds && (!hasRoutes(job) || isUnrouted);
  const discarded = job.inReview && cause === 'by_user' && { cause: 'discarded' as const };
  if (stopsRouting)
    return [{ type: 'RoutingCancelled', at, jobId: job.id, user, ...discarded }, ...events];
  const hadNothingLeft = !destinationIds && events.length === 0 && cause === 'by_user';
  return hadNothingLeft && !job.wasStopped && !job.distributions.some(isThere)
    ? [{ type: 'JobStopped', at, jobId: job.id, user }]
    : events;
}

/** For a deleted destination. What failed there stays on record as failed. */
export function abandonDelivery(job: Job, destinationId: number, at: string): JobEvent[] {
  const distribution = distributionOf(job, destinationId);
  return distribution && isUnsent(distribution) && distribution.status !== 'failed'
    ? cancelJob(job, { cause: 'destination_deleted', destinationIds: [destinationId] }, at)
    : [];
}

export function dismissTrouble(job: Job, trouble: string, user: Person, at: string): JobEvent[] {
  return troublesOf(job).some((each) => each.key === trouble && needsAPerson(each))
    ? [{ type: 'TroubleDismissed', at, jobId: job.id, trouble, user }]
    : [];
}

function wake(
  job: Job,
  { status, nextAttemptAt, destinationId }: Distribution,
  at: string,
): JobEvent[] {
  const isAsleep = status === 'retrying' && (nextAttemptAt ?? at) > at;
  return isAsleep ? [{ type: 'DeliveryWoken', at, jobId: job.id, destinationId }] : [];
}
