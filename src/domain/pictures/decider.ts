import { posix } from 'node:path';
import { AppError } from '../../common/errors';
import { CANCELLATIONS, type Cancellation } from '../deliveries/causes';
import { cancelJob, type CancelOrder, type DeliveryOutcome } from '../jobs/decider';
import { isUnsent, isWaiting, type Distribution } from '../jobs/distribution';
import type { JobEvent } from '../jobs/events';
import { distributionOf, hasRoutes, isBeingPrepared, type Job } from '../jobs/job';
import {
  arrivalsAt,
  isCurrentOnceAskedFor,
  isSameVersion,
  transfersTo,
  versionNumberOf,
  type Picture,
} from './picture';

// What each destination has of a picture, and should have. Deliveries, commands and reactions all ask here.

export type Ending = Extract<DeliveryOutcome, { type: 'DeliverySkipped' | 'DeliveryCancelled' }>;

export type Verdict =
  | { action: 'end'; outcome: Ending }
  | { action: 'wait' }
  | {
      action: 'send';
      /** The name under which the picture went there before. */
      earlierName?: string;
      /** Whether the destination has had another version. */
      isCorrection: boolean;
    };

/** The events that bring one job in line with its picture. None once it is. */
export function settle(picture: Picture, job: Job, at: string): JobEvent[] {
  const { current, withdrawal, restoredBy } = picture;
  const envelope = { at, jobId: job.id };
  const events: JobEvent[] = [];
  const replacedBy = current.id === job.id ? null : current.id;
  if (job.replacedBy !== replacedBy)
    events.push({ type: 'JobReplaced', ...envelope, by: replacedBy });
  if (job.withdrawn && !withdrawal)
    events.push({ type: 'JobRestored', ...envelope, user: restoredBy });
  if (withdrawal) {
    const { user, reason } = withdrawal;
    if (!job.withdrawn) events.push({ type: 'JobWithdrawn', ...envelope, user, reason });
    const cancellations = cancelJob(job, { cause: 'withdrawn', user }, at);
    if (cancellations.length > 0) return [...events, ...cancellations];
  }
  // Until an upload has been read, it is not known which version it is.
  if (job.inReview && replacedBy !== null && (current.reading ?? current.editedBy)) {
    events.push({ type: 'RoutingCancelled', ...envelope, cause: 'replaced' });
  }
  const endings = job.distributions.flatMap((each) => endingOf(picture, job, each) ?? []);
  return [...events, ...endings.map((ending) => ({ ...ending, ...envelope }))];
}

/**
 * Whether a waiting delivery goes now. Uploads of the same bytes take turns in the order in which
 * they began to wait, which every worker reads alike from the log, so no two are sent at once.
 */
export function judgeDelivery(picture: Picture, job: Job, mine: Distribution): Verdict {
  const outcome = endingOf(picture, job, mine);
  if (outcome) return { action: 'end', outcome };
  if (!isSameVersion(job, picture.current)) return { action: 'wait' };

  const turnOf = ({ id }: Job, { waitingSince }: Distribution) => waitingSince + id;
  const isAhead = (other: Job) => {
    if (other.id === job.id) return false;
    const theirs = distributionOf(other, mine.destinationId);
    if (isBeingPrepared(other)) return isSameVersion(other, job);
    return (
      !!theirs &&
      isWaiting(theirs) &&
      isSameVersion(other, job) &&
      turnOf(other, theirs) < turnOf(job, mine)
    );
  };
  if ((picture.policy === 'same_content' ? picture.jobs : picture.uploads).some(isAhead))
    return { action: 'wait' };

  const earlier = transfersTo(picture.uploads, mine.destinationId).filter(
    (each) => !each.isInDoubt || !isSameVersion(each.job, job),
  );
  const earlierPath = earlier.at(-1)?.remotePath;
  // A duplicate is there too, under another name.
  const hasHad = (other: Job) =>
    earlier.some((each) => each.job === other) ||
    distributionOf(other, mine.destinationId)?.status === 'duplicate';
  return {
    action: 'send',
    earlierName: earlierPath ? posix.basename(earlierPath) : undefined,
    isCorrection: picture.uploads.some((other) => !isSameVersion(other, job) && hasHad(other)),
  };
}

/** How a delivery ends without being sent, if it must. */
function endingOf(picture: Picture, job: Job, mine: Distribution): Ending | undefined {
  const { current, withdrawal } = picture;
  const { destinationId } = mine;
  const cancelled = (cause: Cancellation): Ending => ({
    type: 'DeliveryCancelled',
    destinationId,
    cause,
    reason: CANCELLATIONS[cause],
  });
  const skipped = (
    status: 'duplicate' | 'superseded',
    { id }: Job,
    remotePath: string | null = null,
  ): Ending => ({
    type: 'DeliverySkipped',
    destinationId,
    status,
    becauseOf: id,
    remotePath,
  });
  if (withdrawal && isUnsent(mine)) return cancelled('withdrawn');
  const isReplaced = !isSameVersion(job, current);
  if (isBeingPrepared(job) || (isReplaced && isBeingPrepared(current))) return undefined;

  const last = arrivalsAt(picture.jobs, destinationId).at(-1);
  const currentGoesThere = goesTo(picture, destinationId);
  if (mine.status === 'superseded') {
    // It counts as having the picture, which stops being true if the correction is cancelled.
    const hasAsNew = last && versionNumberOf(picture, last.job) >= versionNumberOf(picture, job);
    return currentGoesThere || hasAsNew || (last && isSameVersion(last.job, job))
      ? undefined
      : cancelled('replaced');
  }
  if (!isUnsent(mine)) return undefined;

  const isFirstCopy = mine.deliveredAt === null;
  if (isReplaced && currentGoesThere && isFirstCopy) return skipped('superseded', current);
  const isSure = !transfersTo(picture.jobs, destinationId).at(-1)?.isInDoubt;
  if (last && isSure && isSameVersion(last.job, job) && isFirstCopy) {
    if (!isWaiting(mine) && job.id !== current.id) return skipped('superseded', last.job);
    if (!mine.forced && isRepeat(picture, job, destinationId)) {
      return skipped('duplicate', last.job, last.distribution.remotePath);
    }
  }
  return isReplaced ? cancelled('replaced') : undefined;
}

/** Whether the current version is at the destination, or is meant to get there. */
function goesTo({ uploads, current }: Picture, destinationId: number): boolean {
  return uploads
    .filter((upload) => isSameVersion(upload, current))
    .flatMap((upload) => distributionOf(upload, destinationId) ?? [])
    .some(({ status }) => status !== 'cancelled' && status !== 'superseded');
}

function isRepeat({ policy, uploads }: Picture, job: Job, destinationId: number): boolean {
  if (policy !== 'same_name') return policy === 'same_content';
  return arrivalsAt(uploads, destinationId).some((each) => isSameVersion(each.job, job));
}

/**
 * Where a replaced job's transfer could no longer be stopped and is, or may be, the last file, with
 * nothing on its way to put that right. The current version must follow it there.
 */
export function lateArrivalsOf(picture: Picture, job: Job): number[] {
  const { current, withdrawal, uploads } = picture;
  if (withdrawal || isSameVersion(job, current) || current.originalRemoved) return [];
  return job.distributions
    .map(({ destinationId }) => destinationId)
    .filter((id) => transfersTo(uploads, id).at(-1)?.job.id === job.id)
    .filter((id) => {
      if (uploads.some((upload) => isSameVersion(upload, current) && isOwedTo(upload, id)))
        return false;
      const theirs = distributionOf(current, id);
      if (!theirs) return isOpenTo(current, id);
      return theirs.status === 'delivered' || theirs.status === 'duplicate';
    });
}

function isOpenTo(job: Job, destinationId: number): boolean {
  const { wasStopped, cancelledUnrouted, inReview, cancelledAhead } = job;
  return !(wasStopped || cancelledUnrouted || inReview || cancelledAhead.includes(destinationId));
}

function isOwedTo(job: Job, destinationId: number): boolean {
  const distribution = distributionOf(job, destinationId);
  return distribution !== undefined && isUnsent(distribution);
}

/** What a cancel of `job` does to each job of its picture, so that nothing goes in its place. */
export function cancelsWith(
  { uploads, current }: Picture,
  job: Job,
  order: CancelOrder,
): [Job, CancelOrder][] {
  const earlier = uploads.slice(
    0,
    uploads.findIndex(({ id }) => id === job.id),
  );
  const others = earlier.flatMap((each): [Job, CancelOrder][] => {
    if (isSameVersion(each, job)) return [[each, order]];
    // As its routing would have done a moment later.
    const isJustReplaced = current.id === job.id && isBeingPrepared(job) && hasRoutes(each);
    return isJustReplaced
      ? [
          [
            each,
            {
              cause: 'replaced',
              destinationIds:
                order.destinationIds ??
                each.distributions.map(({ destinationId }) => destinationId),
            },
          ],
        ]
      : [];
  });
  return [...others, [job, order]];
}

/** So that nobody acts on a picture that has changed since they saw it. */
export function requireCurrent({ current, withdrawal }: Picture, job: Job): void {
  const details = { current_job_id: current.id };
  if (withdrawal) {
    const message = `${job.filename} was withdrawn by ${withdrawal.user.username}. Restore it first. Its current job is ${current.id}`;
    throw new AppError('conflict', message, { details });
  }
  if (current.id !== job.id) {
    throw new AppError('conflict', `Job ${job.id} has been replaced by job ${current.id}`, {
      details,
    });
  }
}

/** Sending a cancelled correction makes it current again. */
export function requireSendable(picture: Picture, job: Job): void {
  if (picture.withdrawal || !isCurrentOnceAskedFor(picture, job)) requireCurrent(picture, job);
  if (job.inReview)
    throw new AppError('conflict', `${job.filename} is in review. Release it first`);
}
