import { evolveDistribution, reroute } from './distribution';
import type { JobEvent } from './events';
import type { Job } from './job';
import { isSettled, statusOf } from './status';

const WAKING_EVENTS: JobEvent['type'][] = [
  'RetryRequested',
  'RoutingCancelled',
  'DeliveryCancelled',
  'DeliveryReopened',
  'DeliveryWoken',
];

export function evolveJob(job: Job | undefined, event: JobEvent): Job | undefined {
  if (event.type === 'UploadAccepted') {
    return {
      ...event.upload,
      id: event.jobId,
      createdAt: event.at,
      completedAt: null,
      statusSince: event.at,
      reading: null,
      readOptions: null,
      isReadingStale: false,
      routed: false,
      error: null,
      warnings: [],
      distributions: [],
      resend: [],
      cancelledUnrouted: false,
      originalRemoved: false,
      wakes: 0,
      workflowEnded: false,
    };
  }
  if (!job) return undefined;
  const next = {
    ...job,
    ...changesBy(job, event),
    wakes: job.wakes + (WAKING_EVENTS.includes(event.type) ? 1 : 0),
  };
  if (statusOf(next) !== statusOf(job)) next.statusSince = event.at;
  return isSettled(next)
    ? { ...next, completedAt: job.completedAt ?? event.at }
    : { ...next, completedAt: null, workflowEnded: false };
}

function changesBy(job: Job, event: Exclude<JobEvent, { type: 'UploadAccepted' }>): Partial<Job> {
  switch (event.type) {
    case 'MetadataExtracted':
      return {
        reading: event.reading,
        readOptions: event.options,
        isReadingStale: false,
        warnings: event.reading.warnings,
      };
    case 'JobRouted':
      return {
        routed: true,
        error: null,
        warnings: withWarnings(job, event.warnings),
        resend: [],
        distributions: reroute(job.distributions, event.routes, job.resend, event.at),
      };
    case 'RetryRequested':
      return {
        routed: false,
        error: null,
        isReadingStale: true,
        cancelledUnrouted: false,
        resend: [...job.resend, ...event.resend],
      };
    case 'RoutingCancelled':
      return { routed: true, error: null, cancelledUnrouted: true, resend: [] };
    case 'OriginalRemoved':
      return { originalRemoved: true };
    case 'JobFailed':
      return { error: event.error };
    case 'CopyPrepared':
      return {
        warnings: withWarnings(job, event.warnings),
        distributions: job.distributions.map((distribution) =>
          event.destinationIds.includes(distribution.destinationId)
            ? { ...distribution, sends: event.changed ? 'copy' : 'original' }
            : distribution,
        ),
      };
    case 'WorkflowEnded':
      return { workflowEnded: true };
    default:
      return {
        distributions: job.distributions.map((distribution) =>
          distribution.destinationId === event.destinationId
            ? evolveDistribution(distribution, event)
            : distribution,
        ),
      };
  }
}

function withWarnings(job: Job, more: string[]): string[] {
  return [...new Set([...job.warnings, ...more])];
}
