import { AppError, messageOf, notFound } from '../../common/errors';
import { now } from '../../common/time';
import { destinationOf, wakeDestinations, type Bundle } from '../../domain/bundles/decider';
import {
  addDeliveries,
  cancelJob,
  endWorkflow,
  failJob,
  isUnread,
  needsReading,
  recordCopy,
  recordReading,
  recordRouting,
  failuresToReplay,
  replayFailures,
} from '../../domain/jobs/decider';
import { isWaiting, type Distribution } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import {
  readOptionsOf,
  routeIn,
  routesBesideTheRules,
  withUploadFields,
} from '../../domain/jobs/routing';
import { failureOf, isSettled, statusOf } from '../../domain/jobs/status';
import { jobsToCancelWith, lateArrivalsOf } from '../../domain/pictures/decider';
import { owedBesideTheRules, pictureOf } from '../../domain/pictures/picture';
import type { Transform } from '../../domain/rules/schema';
import type { Preparation } from '../ports';
import type { PipelineDependencies } from './dependencies';

/** Where in its workflow a step is run. */
export interface Run {
  id: string;
  /** Counts the tries of this step, from 1. */
  attempt: number;
}

const TRIES_FOR_SURPRISES = 3;

export function createPreparation(deps: PipelineDependencies, currentRun: () => Run): Preparation {
  const { jobs, pictures, streams, originals, copies, engine, demand, log } = deps;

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

  async function read(job: Job, bundle: Bundle): Promise<Job> {
    const options = readOptionsOf(bundle);
    if (!needsReading(job, options)) return job;
    const reading = withUploadFields(await engine.read(originals.pathOf(job.id), options), job);
    return jobs.record(job.id, (current, at) => recordReading(current, reading, options, at));
  }

  async function rewrite(
    job: Job,
    transforms: Transform[],
    destinationIds: number[],
  ): Promise<void> {
    try {
      const result = await copies.make(job, transforms);
      // First, so that a picture that will be held is never ready to go.
      await holdUnfit(
        job,
        { transforms, sends: result.changed ? 'copy' : 'original' },
        destinationIds,
      );
      await jobs.record(job.id, (current, at) => recordCopy(current, destinationIds, result, at));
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

  async function holdUnfit(
    job: Job,
    copy: Pick<Distribution, 'sends' | 'transforms'>,
    destinationIds: number[],
  ): Promise<void> {
    const bundle = await streams.bundles.load(job.bundleId);
    for (const destinationId of destinationIds) {
      const destination = destinationOf(bundle, destinationId);
      const check = destination && (await copies.checkForDestination(job, copy, destination));
      const { heldBecause: reason, unmet = null } = check ?? {};
      if (reason !== undefined)
        await jobs.recordOutcome(job.id, { type: 'DeliveryHeld', destinationId, reason, unmet });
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
        // First, so that the routing sees every arrival that is not late.
        await read(await settled(job), bundle);
      }),

    evaluate: (jobId) =>
      beforeRouting(jobId, async (job, bundle, bundleRevision) => {
        // Reads again only if the rules have just changed to need other tags.
        const { reading, routed } = await read(job, bundle);
        if (!reading || routed) return;
        const facts = await pictures.load(job);
        await jobs.record(jobId, (current, at) => {
          const further = {
            resend: current.resend,
            ...owedBesideTheRules(pictureOf(current, facts), current),
          };
          return recordRouting(
            current,
            { bundleRevision, ...routeIn(bundle, reading, further) },
            at,
          );
        });
      }),

    async transform(jobId, firstRunId) {
      const job = await settled(await replayIfReset(jobId, firstRunId));
      demand.expect(job.distributions.filter(isWaiting).map(({ destinationId }) => destinationId));
      const unprepared = job.distributions.filter((each) => isWaiting(each) && each.sends === null);
      await Promise.all(
        byTransforms(unprepared).map((group) =>
          rewrite(job, group.transforms, group.destinationIds),
        ),
      );
      const { distributions } = await jobs.load(jobId);
      return distributions.filter(isWaiting).map(({ destinationId, destinationName, wakes }) => ({
        destinationId,
        destinationName,
        wakes,
      }));
    },

    async cancel(jobId) {
      const order = { cause: 'by_user', reason: 'Cancelled in Temporal' } as const;
      await pictures.change(await jobs.load(jobId), async (picture, job) => {
        for (const { id } of jobsToCancelWith(picture, job)) {
          // This job's own workflow is ending, and must not be started again.
          await (id === jobId ? jobs : pictures).record(id, (current, at) =>
            cancelJob(current, order, at),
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

/** Destinations with equal transforms share one rewrite. */
function byTransforms(
  distributions: Distribution[],
): { transforms: Transform[]; destinationIds: number[] }[] {
  const groups = new Map<string, { transforms: Transform[]; destinationIds: number[] }>();
  for (const { transforms, destinationId } of distributions) {
    const key = JSON.stringify(transforms);
    groups.set(key, {
      transforms,
      destinationIds: [...(groups.get(key)?.destinationIds ?? []), destinationId],
    });
  }
  return [...groups.values()];
}
