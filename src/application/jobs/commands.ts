import type { Logger } from 'pino';
import { AppError, invalid, notFound } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { mayReadJobs, requireOwned } from '../../domain/bundles/access';
import {
  destinationOf,
  requireDestination,
  wakeDestinations,
  type Bundle,
} from '../../domain/bundles/decider';
import { cancelJob, requestRetry, retryDelivery } from '../../domain/jobs/decider';
import { isWaiting } from '../../domain/jobs/distribution';
import type { JobEvent } from '../../domain/jobs/events';
import { distributionOf, type Job } from '../../domain/jobs/job';
import { retrySchema, type JobView } from '../../domain/jobs/schemas';
import { jobView } from '../../domain/jobs/view';
import type { Actor } from '../../domain/users/actor';
import type { BundleDirectory } from '../log/bundle-directory';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { JobRunner } from '../ports';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  directory: BundleDirectory;
  unfinished: UnfinishedJobs;
  workflows: JobRunner;
  log: Logger;
}

export class JobCommands {
  constructor(private readonly deps: Dependencies) {}

  async retry(actor: Actor, id: string, input: unknown): Promise<JobView> {
    const { job, bundle } = await this.#managed(actor, id);
    const { resend = [] } = parseInput(retrySchema, input);
    const strangers = resend.flatMap((destinationId, index) =>
      distributionOf(job, destinationId) && destinationOf(bundle, destinationId)
        ? []
        : [
            {
              path: `resend[${index}]`,
              message: `destination ${destinationId} is not one of this job's, or has been deleted`,
            },
          ],
    );
    if (strangers.length > 0) throw invalid(strangers);
    // First, or a login that was refused would fail the picture again without being tried.
    const failedAt = job.distributions.filter(({ status }) => status === 'failed');
    await this.#wake(bundle.id, [...failedAt.map(({ destinationId }) => destinationId), ...resend]);
    const retried = await this.#change(id, (current, at) =>
      requestRetry(current, resend, actor.id, at),
    );
    // A destination that is down is otherwise left alone until its next probe. Only now, or the
    // picture would go at once under its old routing.
    const waitedFor = job.distributions.filter(isWaiting).map(({ destinationId }) => destinationId);
    await this.#wake(bundle.id, waitedFor);
    return this.#view(retried);
  }

  async cancel(actor: Actor, id: string): Promise<JobView> {
    await this.#managed(actor, id);
    return this.#view(
      await this.#change(id, (job, at) => cancelJob(job, 'Cancelled by a user', at)),
    );
  }

  /** Sends all that failed at a destination, and wakes what is waiting there. */
  async retryDestination(actor: Actor, id: number): Promise<{ retried: number }> {
    const { directory, streams, unfinished } = this.deps;
    await streams.bundles.execute(await directory.bundleIdOf(id), (state) => {
      requireDestination(requireOwned(actor, state, notFound('Destination', id)), id);
      return wakeDestinations(state, [id], now());
    });
    const jobIds = await unfinished.idsAt(id, ['failed', 'retrying']);
    // Ids sort by time, so the oldest picture goes first.
    for (const jobId of jobIds.sort())
      await this.#change(jobId, (job, at) => retryDelivery(job, id, at));
    return { retried: jobIds.length };
  }

  async #wake(bundleId: number, destinationIds: number[]): Promise<void> {
    await this.deps.streams.bundles.execute(bundleId, (bundle) =>
      wakeDestinations(bundle, destinationIds, now()),
    );
  }

  async #change(id: string, decide: (job: Job, at: string) => JobEvent[]): Promise<Job> {
    const { jobs, workflows, log } = this.deps;
    const before = await jobs.load(id);
    const job = await jobs.record(id, decide);
    if (job.wakes !== before.wakes && !job.workflowEnded) {
      // The change is in the log, so recovery makes up for a signal that is lost.
      await workflows
        .wake(job)
        .catch((error: unknown) =>
          log.warn({ jobId: id, err: error }, 'The workflow will be told later'),
        );
    }
    return job;
  }

  /** A job is managed by its bundle's owner, and by the member who uploaded it. */
  async #managed(actor: Actor, id: string): Promise<{ job: Job; bundle: Bundle }> {
    const { streams } = this.deps;
    const missing = notFound('Job', id);
    const job = await streams.jobs.load(id);
    const bundle = job && (await streams.bundles.load(job.bundleId));
    if (!job || !bundle || !mayReadJobs(actor, bundle)) throw missing;
    if (bundle.deleted) throw new AppError('conflict', `Bundle ${bundle.id} has been deleted`);
    if (job.userId !== actor.id) requireOwned(actor, bundle, missing);
    return { job, bundle };
  }

  #view(job: Job): JobView {
    return jobView(job, this.deps.workflows.urlOf(job.id));
  }
}
