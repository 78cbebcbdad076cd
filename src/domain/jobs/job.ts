import type { Reading, ReadOptions } from '../fields/types';
import { evolveDistribution, reroute, type Distribution } from './distribution';
import type { JobEvent, Upload } from './events';
import { isSettled } from './status';

export interface Job extends Upload {
  id: string;
  createdAt: string;
  completedAt: string | null;
  reading: Reading | null;
  readOptions: ReadOptions | null;
  /** A retry reads the file again. */
  isReadingStale: boolean;
  routed: boolean;
  /** Why the job could not be routed. */
  error: string | null;
  warnings: string[];
  distributions: Distribution[];
  /** The destinations that the retry under way is to send another copy to. */
  resend: number[];
  cancelledUnrouted: boolean;
  originalRemoved: boolean;
  /** Counts the changes from outside the workflow, each of which it must be told of. */
  nudges: number;
  /** Until this is set, the job is owed a running workflow. */
  workflowEnded: boolean;
}

const NUDGES: JobEvent['type'][] = [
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
      nudges: 0,
      workflowEnded: false,
    };
  }
  if (!job) return undefined;
  const next = {
    ...job,
    ...changesBy(job, event),
    nudges: job.nudges + (NUDGES.includes(event.type) ? 1 : 0),
  };
  return isSettled(next)
    ? { ...next, completedAt: job.completedAt ?? event.at }
    : { ...next, completedAt: null, workflowEnded: false };
}

export function distributionOf(job: Job, destinationId: number): Distribution | undefined {
  return job.distributions.find((distribution) => distribution.destinationId === destinationId);
}

/** After a retry, the routing and the copy on record are about to be replaced, and must not be used. */
export function isBeingPrepared(job: Job, distribution?: Distribution): boolean {
  return (!job.routed && job.error === null) || distribution?.sends === null;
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
