import { searchable } from '../../src/common/searchable';
import type { JobEvent } from '../../src/domain/jobs/events';
import { evolveJob } from '../../src/domain/jobs/evolve';
import type { Job } from '../../src/domain/jobs/job';
import { retentionOf } from '../../src/domain/jobs/retention';
import { statusOf } from '../../src/domain/jobs/status';
import { UNSENT } from '../../src/domain/jobs/unfinished';
import { orderOfTime, type Projection } from '../projection';

export const jobsModel: Projection<Job, JobEvent> = {
  collection: 'jobs',
  version: 3,
  events: {
    UploadAccepted: true,
    MetadataExtracted: true,
    JobRouted: true,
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
    RetryRequested: true,
    RoutingCancelled: true,
    OriginalRemoved: true,
    WorkflowEnded: true,
  },
  idOf: (event) => event.jobId,
  fold: evolveJob,
  index: (job) => ({
    order: orderOfTime(job.createdAt, job.id),
    tags: [
      `bundle:${job.bundleId}`,
      `status:${statusOf(job)}`,
      ...(job.workflowEnded ? [] : ['open']),
      ...[retentionOf(job) ?? []].flat().map((kind) => `retention:${kind}`),
      ...job.distributions.flatMap(({ destinationId, status }) => [
        `destination:${destinationId}`,
        ...(UNSENT.includes(status) ? [`${status}:${destinationId}`] : []),
      ]),
    ],
    text: searchable(
      [job.filename, job.reading?.metadata.caption ?? [], job.reading?.metadata.persons_shown ?? []]
        .flat()
        .join('\n'),
    ),
  }),
};
