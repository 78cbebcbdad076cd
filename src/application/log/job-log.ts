import { AppError } from '../../common/errors';
import { now } from '../../common/time';
import { recordOutcome, type DeliveryOutcome } from '../../domain/jobs/decider';
import type { JobEvent } from '../../domain/jobs/events';
import type { Job } from '../../domain/jobs/job';
import type { Streams } from './streams';

/** Its workflow can outlive a job, as when the log is restored and Temporal is not. */
export class UnknownJob extends AppError {
  constructor(jobId: string) {
    super('not_found', `Job ${jobId} is not in the event log`);
  }
}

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
  if (!job) throw new UnknownJob(jobId);
  return job;
}
