import { searchable } from '../../src/common/searchable';
import type { JobEvent } from '../../src/domain/jobs/events';
import { evolveJob } from '../../src/domain/jobs/evolve';
import type { Job } from '../../src/domain/jobs/job';
import { hasRemovableOriginal, statusOf } from '../../src/domain/jobs/status';
import { orderOfTime, type Projection } from '../projection';

const NEEDS_WATCHING = ['pending', 'retrying', 'held', 'failed'];

export const jobsModel: Projection<Job, JobEvent> = {
  collection: 'jobs',
  handles: (event) => 'jobId' in event,
  idOf: (event) => event.jobId,
  fold: evolveJob,
  index: (job) => ({
    order: orderOfTime(job.createdAt, job.id),
    tags: [
      `bundle:${job.bundleId}`,
      `status:${statusOf(job)}`,
      ...(job.workflowEnded ? [] : ['open']),
      ...(hasRemovableOriginal(job) ? ['removable'] : []),
      ...job.distributions.flatMap(({ destinationId, status }) => [
        `destination:${destinationId}`,
        ...(NEEDS_WATCHING.includes(status) ? [`${status}:${destinationId}`] : []),
      ]),
    ],
    text: searchable(
      [job.filename, job.reading?.metadata.caption ?? [], job.reading?.metadata.persons_shown ?? []]
        .flat()
        .join('\n'),
    ),
  }),
};
