import { notFound } from '../../common/errors';
import type { Streams } from './streams';
import { now } from '../../common/time';
import { recordOutcome, type DeliveryOutcome } from '../../domain/jobs/decider';
import type { JobEvent } from '../../domain/jobs/events';
import type { Job } from '../../domain/jobs/job';

/** The streams of jobs that exist. */
export class JobLog {
  constructor(private readonly jobs: Streams['jobs']) {}

  async load(jobId: string): Promise<Job> {
    return existing(await this.jobs.load(jobId), jobId);
  }

  async record(jobId: string, decide: (job: Job, at: string) => JobEvent[]): Promise<Job> {
    return existing(
      await this.jobs.execute(jobId, (job) => decide(existing(job, jobId), now())),
      jobId,
    );
  }

  recordOutcome(jobId: string, outcome: DeliveryOutcome): Promise<Job> {
    return this.record(jobId, (job, at) => recordOutcome(job, outcome, at));
  }
}

function existing(job: Job | undefined, jobId: string): Job {
  if (!job) throw notFound('Job', jobId);
  return job;
}
