import { NO_CAPTIONING } from '../captions/captioning';
import { causeOfCancellation } from '../deliveries/causes';
import { evolveDistribution } from './distribution';
import type { JobEvent } from './events';
import { hasRoutes, type Job } from './job';
import { newJob, type FirstEvent } from './new-job';
import { reroute, withAdded } from './rerouting';
import { isSettled, statusOf } from './status';
import { allTroublesOf } from './troubles';

const WAKING_EVENTS: JobEvent['type'][] = [
  'RetryRequested',
  'JobReleased',
  'RoutingCancelled',
  'DeliveriesAdded',
  'DeliveryCancelled',
  'DeliveryReopened',
  'DeliveryWoken',
];

export function evolveJob(job: Job | undefined, event: JobEvent): Job | undefined {
  if (event.type === 'UploadAccepted' || event.type === 'EditAccepted') return newJob(event);
  if (!job) return undefined;
  const next = {
    ...job,
    ...changesBy(job, event),
    wakes:
      job.wakes +
      Number(
        WAKING_EVENTS.includes(event.type) ||
          (event.type === 'DeliveryScheduled' && event.isMoved === true),
      ),
  };
  if (statusOf(next) !== statusOf(job)) next.statusSince = event.at;
  // A trouble that ends and comes back is news again.
  if (next.dismissed.length > 0) {
    const keys = allTroublesOf(next).map(({ key }) => key);
    next.dismissed = next.dismissed.filter((key) => keys.includes(key));
  }
  return isSettled(next)
    ? { ...next, completedAt: job.completedAt ?? event.at }
    : { ...next, completedAt: null, workflowEnded: false };
}

function changesBy(job: Job, event: Exclude<JobEvent, FirstEvent>): Partial<Job> {
  switch (event.type) {
    case 'MetadataExtracted':
      return {
        reading: event.reading,
        readOptions: event.options,
        captioning: event.captioning ?? NO_CAPTIONING,
        isReadingStale: false,
        warnings: job.routed
          ? withWarnings(job, event.reading.warnings)
          : [...event.reading.warnings, ...job.editWarnings],
      };
    case 'EditsKept':
      return { edits: event.edits, version: event.version };
    case 'MemoAttached':
      return { memo: event.memo };
    case 'ReviewRequired':
      return { routed: true, error: null, inReview: true, wasInReview: true };
    case 'JobReleased':
      return { released: true, inReview: false, routed: job.routed && !job.inReview };
    case 'JobRouted':
      return {
        routed: true,
        error: null,
        warnings: withWarnings(job, event.warnings),
        resend: [],
        cancelledAhead: [],
        nearMisses: event.nearMisses ?? [],
        distributions: reroute(job, event.routes, event.at),
      };
    case 'DeliveriesAdded': {
      const ids = event.routes.map(({ destinationId }) => destinationId);
      return {
        isReadingStale: true,
        wasStopped: false,
        added: [...new Set([...job.added, ...ids])],
        cancelledAhead: job.cancelledAhead.filter((id) => !ids.includes(id)),
        distributions: withAdded(
          job.distributions,
          event.routes,
          event.user !== undefined,
          event.at,
        ),
      };
    }
    case 'RetryRequested':
      return {
        routed: false,
        error: null,
        isReadingStale: true,
        cancelledAhead: [],
        cancelledUnrouted: false,
        wasStopped: false,
        inReview: false,
        resend: [...job.resend, ...event.resend],
      };
    case 'RoutingCancelled':
      return {
        routed: true,
        error: null,
        inReview: false,
        cancelledUnrouted: true,
        wasStopped: true,
        resend: [],
      };
    case 'OriginalRemoved':
      return { originalRemoved: true };
    case 'JobFailed':
      return { error: event.error };
    case 'CopyPrepared':
      return {
        warnings: withWarnings(job, event.warnings),
        distributions: job.distributions.map((distribution) =>
          event.destinationIds.includes(distribution.destinationId)
            ? {
                ...distribution,
                transforms: event.steps ?? distribution.transforms,
                sends: event.changed ? 'copy' : 'original',
              }
            : distribution,
        ),
      };
    case 'WorkflowEnded':
      return { workflowEnded: true };
    case 'JobReplaced':
      return { replacedBy: event.by };
    case 'JobStopped':
      return { wasStopped: true };
    case 'JobWithdrawn':
      return { withdrawn: true, wasStopped: true };
    case 'JobRestored':
      return { withdrawn: false };
    case 'TroubleDismissed':
      return { dismissed: [...job.dismissed, event.trouble] };
    default:
      return {
        ...(event.type === 'DeliveryCancelled' &&
          event.cause !== 'replaced' &&
          calledOff(job, event)),
        ...(event.type === 'PictureDelivered' &&
          event.warnings && { warnings: withWarnings(job, event.warnings) }),
        distributions: job.distributions.map((distribution) =>
          distribution.destinationId === event.destinationId
            ? evolveDistribution(distribution, event)
            : distribution,
        ),
      };
  }
}

/** So that no routing, under way or later, brings it back unasked. */
function calledOff(
  job: Job,
  { destinationId, cause, reason, isWholeJob }: Extract<JobEvent, { type: 'DeliveryCancelled' }>,
): Partial<Job> {
  // Version 0.1.0 gave no cause, and its users could only cancel a whole job.
  const isAll = isWholeJob ?? (!cause && causeOfCancellation(reason) === 'by_user');
  const without = (ids: number[]) => ids.filter((id) => id !== destinationId);
  return {
    added: without(job.added),
    resend: without(job.resend),
    wasStopped: job.wasStopped || isAll,
    cancelledAhead: hasRoutes(job) ? job.cancelledAhead : [...job.cancelledAhead, destinationId],
  };
}

function withWarnings(job: Job, more: string[]): string[] {
  return [...new Set([...job.warnings, ...more])];
}
