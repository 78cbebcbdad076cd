import { isUnsent, type DistributionStatus } from './distribution';
import type { Job } from './job';
import { isSettled } from './status';

/** What a job still needs, or may be asked to do. */
export interface UnfinishedJob extends Pick<Job, 'id' | 'filename' | 'bundleId' | 'wakes'> {
  needsWorkflow: boolean;
  isSettled: boolean;
  unsent: { destinationId: number; status: DistributionStatus }[];
}

/** Undefined for a job that has ended with nothing left to send. */
export function unfinishedPartOf(job: Job): UnfinishedJob | undefined {
  const { id, filename, bundleId, wakes, workflowEnded } = job;
  const unsent = job.distributions
    .filter(({ status }) => isUnsent({ status }) && !(job.originalRemoved && status === 'failed'))
    .map(({ destinationId, status }) => ({ destinationId, status }));
  if (workflowEnded && unsent.length === 0) return undefined;
  return {
    id,
    filename,
    bundleId,
    wakes,
    needsWorkflow: !workflowEnded,
    isSettled: isSettled(job),
    unsent,
  };
}
