import { AppError, messageOf, notFound } from '../../common/errors';
import { now } from '../../common/time';
import { wakeDestinations, type Bundle } from '../../domain/bundles/decider';
import {
  addDeliveries,
  cancelJob,
  endWorkflow,
  failJob,
  failuresToReplay,
  isUnread,
  recordRouting,
  replayFailures,
  requireReview,
} from '../../domain/jobs/decider';
import { isDue, isWaiting } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import { routeIn, routesBesideTheRules } from '../../domain/jobs/routing';
import { failureOf, isSettled, statusOf } from '../../domain/jobs/status';
import { cancelsWith, lateArrivalsOf } from '../../domain/pictures/decider';
import { needsReview } from '../../domain/pictures/editing';
import { owedBesideTheRules, pictureOf } from '../../domain/pictures/picture';
import type { Preparation } from '../ports';
import type { PipelineDependencies } from './dependencies';
import { readJob } from './reading';
import { prepareCopy, unpreparedGroupsOf, type CopyGroup } from './rewriting';

/** Where in its workflow a step is run. */
export interface Run {
  id: string;
  /** Counts the tries of this step, from 1. */
  attempt: number;
}

const TRIES_FOR_SURPRISES = 3;

export function createPreparation(deps: PipelineDependencies, currentRun: () => Run): Preparation {
  const { jobs, pictures, streams, copies, demand, embargoes, log } = deps;

  /** A store that is down is waited for, however long. A surprise, such as a dead ExifTool, gets a few tries. */
  function deservesAnotherTry(error: unknown): boolean {
    return error instanceof AppError ? error.retryable : currentRun().attempt < TRIES_FOR_SURPRISES;
  }

  /** Runs a step on a job that is still to be read or routed. A fault that will not pass fails the job, with its words. */
  async function beforeRouting(
    jobId: string,
    step: (job: Job, bundle: Bundle, bundleRevision: number) => Promise<unknown>,
  ): Promise<void> {
    const job = await jobs.load(jobId);
    if (job.routed && !isUnread(job)) return;
    try {
      const { state: bundle, revision } = await streams.bundles.snapshot(job.bundleId);
      if (!bundle) throw notFound('Bundle', job.bundleId);
      await step(job, bundle, revision);
    } catch (error) {
      if (deservesAnotherTry(error)) throw error;
      log.error({ jobId, err: error }, 'The picture could not be routed');
      await jobs.record(jobId, (current, at) => failJob(current, messageOf(error), at));
    }
  }

  async function rewrite(job: Job, group: CopyGroup): Promise<void> {
    const { destinationIds } = group;
    try {
      await prepareCopy(deps, job, group);
    } catch (cause) {
      if (deservesAnotherTry(cause)) throw cause;
      log.error(
        { jobId: job.id, destinationIds, err: cause },
        'The metadata could not be rewritten',
      );
      const error = `The metadata could not be rewritten: ${messageOf(cause)}`;
      for (const destinationId of destinationIds) {
        await jobs.recordOutcome(job.id, {
          type: 'DeliveryFailed',
          destinationId,
          error,
          attempted: false,
          runId: currentRun().id,
        });
      }
    }
  }

  async function replayIfReset(jobId: string, firstRunId: string): Promise<Job> {
    const runId = currentRun().id;
    const job = await jobs.load(jobId);
    if (runId === firstRunId) return job;
    // As for a retry, a login that was refused is tried again.
    const ids = failuresToReplay(job, runId);
    await streams.bundles.execute(job.bundleId, (bundle) => wakeDestinations(bundle, ids, now()));
    return jobs.record(jobId, (current, at) => replayFailures(current, runId, at));
  }

  /** Ends what this job's routing has made needless, in it and in the picture's other jobs. */
  async function settled(job: Job): Promise<Job> {
    if (!(await pictures.register(job))) return job;
    await pictures.settle(job);
    return jobs.load(job.id);
  }

  async function followLateArrivals(job: Job): Promise<void> {
    if (job.replacedBy === null) return;
    await pictures.change(job, async (picture, fresh) => {
      const bundle = await streams.bundles.load(job.bundleId);
      const routes = bundle
        ? routesBesideTheRules(bundle, { correction: lateArrivalsOf(picture, fresh) })
        : [];
      if (routes.length === 0) return;
      await pictures.record(picture.current.id, (current, at) =>
        addDeliveries(current, routes, undefined, at),
      );
    });
  }

  return {
    extract: (jobId) =>
      beforeRouting(jobId, async (job, bundle) => {
        if (!(await pictures.register(job))) return readJob(deps, job, bundle);
        const read = await readJob(deps, job, bundle, await pictures.load(job));
        // Before the routing, so that this sees every arrival that is not late.
        return pictures.settle(read);
      }),

    evaluate: (jobId) =>
      beforeRouting(jobId, async (job, bundle, bundleRevision) => {
        const facts = await pictures.load(job);
        // Reads again only if the rules have just changed to need other tags.
        await readJob(deps, job, bundle, facts);
        await jobs.record(jobId, (current, at) => {
          const { reading, resend, captioning } = current;
          if (!reading || current.isReadingStale) return [];
          const picture = pictureOf(current, facts);
          if (needsReview(picture, current)) return requireReview(current, at);
          const further = { resend, ...owedBesideTheRules(picture, current) };
          return recordRouting(
            current,
            { bundleRevision, ...routeIn(bundle, reading, further, captioning) },
            at,
          );
        });
      }),

    async transform(jobId, firstRunId) {
      const job = await embargoes.apply(await settled(await replayIfReset(jobId, firstRunId)));
      demand.expect(job.distributions.filter(isDue).map(({ destinationId }) => destinationId));
      await Promise.all(unpreparedGroupsOf(job).map((group) => rewrite(job, group)));
      const { distributions } = await jobs.load(jobId);
      return distributions
        .filter(isWaiting)
        .map(({ destinationId, destinationName, wakes, status, nextAttemptAt }) => ({
          destinationId,
          destinationName,
          wakes,
          ...(status === 'scheduled' && nextAttemptAt && { notBefore: Date.parse(nextAttemptAt) }),
        }));
    },

    async cancel(jobId) {
      const order = { cause: 'by_user', reason: 'Cancelled in Temporal' } as const;
      await pictures.change(await jobs.load(jobId), async (picture, job) => {
        for (const [{ id }, its] of cancelsWith(picture, job, order)) {
          // This job's own workflow is ending, and must not be started again.
          await (id === jobId ? jobs : pictures).record(id, (current, at) =>
            cancelJob(current, its, at),
          );
        }
      });
      await jobs.record(jobId, endWorkflow);
      await copies.discard(jobId);
    },

    async finish(jobId, firstRunId) {
      // Here too, as a reset may go back no further than this step.
      await followLateArrivals(await replayIfReset(jobId, firstRunId));
      const job = await jobs.record(jobId, endWorkflow);
      const ending = { ended: isSettled(job), status: statusOf(job), failure: failureOf(job) };
      if (ending.ended) {
        await copies.discard(jobId);
        log.info({ jobId, status: ending.status }, 'Job finished');
      }
      return ending;
    },
  };
}
