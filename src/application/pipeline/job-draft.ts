import { now } from '../../common/time';
import type { Bundle } from '../../domain/bundles/decider';
import { recordOutcome, type DeliveryOutcome } from '../../domain/jobs/decider';
import type { JobEvent } from '../../domain/jobs/events';
import { evolveJob } from '../../domain/jobs/evolve';
import type { Job } from '../../domain/jobs/job';
import type { JobLog, JobRecorder } from '../log/job-log';
import type { Snapshot } from '../log/repository';

/**
 * The events of a new picture's first steps, kept in memory so that they share one synced write.
 * Nothing is sent on a draft's word, and the steps are run again if it is lost.
 */
export class JobDraft implements JobRecorder {
  readonly #events: JobEvent[] = [];
  readonly #base: Job;

  constructor(
    public job: Job,
    readonly bundle: Snapshot<Bundle | undefined>,
  ) {
    this.#base = job;
  }

  record(_jobId: string, decide: (job: Job, at: string) => JobEvent[]): Promise<Job> {
    for (const event of decide(this.job, now())) {
      this.#events.push(event);
      this.job = evolveJob(this.job, event) ?? this.job;
    }
    return Promise.resolve(this.job);
  }

  recordOutcome(jobId: string, outcome: DeliveryOutcome): Promise<Job> {
    return this.record(jobId, (job, at) => recordOutcome(job, outcome, at));
  }

  /** Writes nothing if anything else has happened to the job meanwhile. Gives the job as the log has it. */
  commit(jobs: JobLog): Promise<Job> {
    return jobs.recordUnread(this.job.id, (current) =>
      current === this.#base ? this.#events : [],
    );
  }
}
