import { isUnsent } from '../../src/domain/jobs/distribution';
import type { JobEvent } from '../../src/domain/jobs/events';
import { evolveJob } from '../../src/domain/jobs/evolve';
import type { Job } from '../../src/domain/jobs/job';
import { retentionOf } from '../../src/domain/jobs/retention';
import { searchTextOf } from '../../src/domain/jobs/search';
import { statusOf } from '../../src/domain/jobs/status';
import { troubleKeysOf } from '../../src/domain/jobs/troubles';
import { memoKeyOf } from '../../src/domain/memos/memo';
import { pictureIdOf } from '../../src/domain/pictures/image';
import { orderOfTime, type Projection } from '../projection';

export const TROUBLE_TAG = 'trouble:';
export const MEMO_TAG = 'memo:';

export const baseNameTag = (memoKey: string): string => `base:${memoKey}`;

/** A job has one of these if its delivery to this destination is in this state. */
export function deliveryTags(
  state: 'waiting' | 'failed' | 'held' | 'scheduled',
  destinationId: number | 'any',
): string[] {
  const statuses = state === 'waiting' ? ['pending', 'retrying'] : [state];
  return statuses.map((status) => `${status}:${destinationId}`);
}

export const jobsModel: Projection<Job, JobEvent> = {
  collection: 'jobs',
  version: 7,
  events: {
    UploadAccepted: true,
    EditAccepted: true,
    EditsKept: true,
    MemoAttached: true,
    MetadataExtracted: true,
    ReviewRequired: true,
    JobReleased: true,
    JobRouted: true,
    DeliveriesAdded: true,
    JobFailed: true,
    CopyPrepared: true,
    DeliveryAttemptFailed: true,
    PictureDelivered: true,
    DeliveryFailed: true,
    DeliveryCancelled: true,
    DeliverySkipped: true,
    DeliveryHeld: true,
    DeliveryReopened: true,
    DeliveryWoken: true,
    DeliveryScheduled: true,
    RetryRequested: true,
    RoutingCancelled: true,
    JobStopped: true,
    DeliveryLeftInDoubt: true,
    JobReplaced: true,
    JobWithdrawn: true,
    JobRestored: true,
    TroubleDismissed: true,
    OriginalRemoved: true,
    WorkflowEnded: true,
  },
  idOf: (event) => event.jobId,
  fold: evolveJob,
  index: (job) => ({
    order: orderOfTime(job.createdAt, job.id),
    tags: [
      `bundle:${job.bundleId}`,
      `user:${job.userId}`,
      `picture:${pictureIdOf(job)}`,
      baseNameTag(memoKeyOf(job)),
      ...(job.memo && !job.originalRemoved ? [MEMO_TAG + job.memo.id] : []),
      `status:${statusOf(job)}`,
      ...(job.withdrawn ? ['withdrawn'] : []),
      ...(job.replacedBy === null ? ['latest'] : []),
      ...troubleKeysOf(job).map((key) => TROUBLE_TAG + key),
      ...(job.workflowEnded ? [] : ['open']),
      ...[retentionOf(job) ?? []].flat().map((kind) => `retention:${kind}`),
      ...job.distributions.flatMap(({ destinationId, status }) => [
        `destination:${destinationId}`,
        ...(isUnsent({ status }) ? [`${status}:${destinationId}`] : []),
      ]),
      ...new Set(job.distributions.filter(isUnsent).map(({ status }) => `${status}:any`)),
    ],
    text: searchTextOf(job.filename, job.reading?.metadata),
  }),
};
