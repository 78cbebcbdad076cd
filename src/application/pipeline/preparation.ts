import { now } from '../../common/time';
import { wakeDestinations } from '../../domain/bundles/decider';
import {
  addDeliveries,
  cancelJob,
  endWorkflow,
  failuresToReplay,
  replayFailures,
} from '../../domain/jobs/decider';
import { isDue, isWaiting } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import { routesBesideTheRules } from '../../domain/jobs/routing';
import { failureOf, isSettled, statusOf } from '../../domain/jobs/status';
import { cancelsWith, lateArrivalsOf } from '../../domain/pictures/decider';
import type { Preparation } from '../ports';
import type { PipelineDependencies } from './dependencies';
import { FirstSteps, type Run } from './first-steps';

export function createPreparation(deps: PipelineDependencies, currentRun: () => Run): Preparation {
  const { jobs, pictures, streams, copies, demand, embargoes, log } = deps;
  const first = new FirstSteps(deps, currentRun);

  async function replayIfReset(job: Job, firstRunId: string): Promise<Job> {
    const runId = currentRun().id;
    if (runId === firstRunId) return job;
    // As for a retry, a login that was refused is tried again.
    const ids = failuresToReplay(job, runId);
    await streams.bundles.execute(job.bundleId, (bundle) => wakeDestinations(bundle, ids, now()));
    return jobs.record(job.id, (current, at) => replayFailures(current, runId, at));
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

  async function end(jobId: string, firstRunId: string): Promise<Job> {
    // Most jobs were neither reset nor replaced, and then this is all.
    const isPlain = ({ replacedBy }: Job) => replacedBy === null && currentRun().id === firstRunId;
    const job = await jobs.recordUnread(jobId, (current, at) =>
      isPlain(current) ? endWorkflow(current, at) : [],
    );
    if (isPlain(job)) return job;
    // A reset may go back no further than this step.
    await followLateArrivals(await replayIfReset(job, firstRunId));
    return jobs.record(jobId, endWorkflow);
  }

  return {
    extract: (jobId) => first.extract(jobId),
    evaluate: (jobId) => first.evaluate(jobId),

    async transform(jobId, firstRunId) {
      const routed = await replayIfReset(await first.commit(jobId), firstRunId);
      const job = await embargoes.apply(await settled(routed));
      demand.expect(job.distributions.filter(isDue).map(({ destinationId }) => destinationId));
      const { distributions } = (await first.makeCopies(job)) ? await jobs.load(jobId) : job;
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
      const job = await end(jobId, firstRunId);
      const ending = { ended: isSettled(job), status: statusOf(job), failure: failureOf(job) };
      if (ending.ended) {
        await copies.discard(jobId);
        log.info({ jobId, status: ending.status }, 'Job finished');
      }
      return ending;
    },
  };
}
