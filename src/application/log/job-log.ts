import { AppError } from '../../common/errors';
import { now } from '../../common/time';
import { recordOutcome, type DeliveryOutcome } from '../../domain/jobs/decider';
import type { JobEvent } from '../../domain/jobs/events';
import { evolveJob } from '../../domain/jobs/evolve';
import type { Job } from '../../domain/jobs/job';
import type { Streams } from './streams';

/** Its workflow can outlive a job, as when the log is restored and Temporal is not. */
export class UnknownJob extends AppError {
  constructor(jobId: string) {
    super('not_found', `Job ${jobId} is not in the event log`);
  }
}

export type JobRecorder = Pick<JobLog, 'record' | 'recordOutcome'>;

/** The streams of jobs that exist. */
export class JobLog {
  readonly #waiting = new Map<string, { outcomes: DeliveryOutcome[]; recorded: Promise<Job> }>();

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

  /** For the job's own workflow, which has just read it. `decide` may first be given an older state. */
  async recordUnread(jobId: string, decide: (job: Job, at: string) => JobEvent[]): Promise<Job> {
    return existing(
      await this.jobs.executeUnread(jobId, (job) => (job ? decide(job, now()) : [])),
      jobId,
    );
  }

  /** Outcomes that come while the job's stream is being written share the next write. None waits for another. */
  recordOutcome(jobId: string, outcome: DeliveryOutcome): Promise<Job> {
    const waiting = this.#waiting.get(jobId);
    if (waiting) {
      waiting.outcomes.push(outcome);
      return waiting.recorded;
    }
    const outcomes = [outcome];
    const close = (): void => {
      if (this.#waiting.get(jobId)?.outcomes === outcomes) this.#waiting.delete(jobId);
    };
    const recorded = this.recordUnread(jobId, (job, at) => {
      close();
      return recordOutcomes(job, outcomes, at);
    }).finally(close);
    this.#waiting.set(jobId, { outcomes, recorded });
    return recorded;
  }
}

function recordOutcomes(job: Job, outcomes: DeliveryOutcome[], at: string): JobEvent[] {
  let current = job;
  return outcomes.flatMap((outcome) => {
    const events = recordOutcome(current, outcome, at);
    for (const event of events) current = evolveJob(current, event) ?? current;
    return events;
  });
}

function existing(job: Job | undefined, jobId: string): Job {
  if (!job) throw new UnknownJob(jobId);
  return job;
}
