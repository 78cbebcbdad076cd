import { LRUCache } from 'lru-cache';
import { AppError, messageOf, notFound } from '../../common/errors';
import type { Bundle } from '../../domain/bundles/decider';
import { failJob, isUnread, recordRouting, requireReview } from '../../domain/jobs/decider';
import type { Job } from '../../domain/jobs/job';
import { routeIn } from '../../domain/jobs/routing';
import { needsReview } from '../../domain/pictures/editing';
import { owedBesideTheRules, pictureOf, type ImageFacts } from '../../domain/pictures/picture';
import type { JobRecorder } from '../log/job-log';
import type { Snapshot } from '../log/repository';
import type { PipelineDependencies } from './dependencies';
import { JobDraft } from './job-draft';
import { reserveNamesAhead } from './names';
import { readJob } from './reading';
import { prepareCopy, unpreparedGroupsOf } from './rewriting';

/** Where in its workflow a step is run. */
export interface Run {
  id: string;
  /** Counts the tries of this step, from 1. */
  attempt: number;
}

const ALONE: ImageFacts = { jobs: [], withdrawal: null, policy: 'same_name' };
const TRIES_FOR_SURPRISES = 3;
/** Steps follow each other within moments. An older draft would route by older rules. */
const DRAFT_MS = 5000;

/** Reads, routes and rewrites a job. A picture with no other upload goes through all three as a draft. */
export class FirstSteps {
  readonly #drafts = new LRUCache<string, JobDraft>({ max: 200, ttl: DRAFT_MS });

  constructor(
    private readonly deps: PipelineDependencies,
    private readonly currentRun: () => Run,
  ) {}

  async extract(jobId: string, { isDrafted = true } = {}): Promise<void> {
    const { jobs, streams, pictures } = this.deps;
    this.#drafts.delete(jobId);
    // Its intake has just left it in the cache, and a draft on an old state is never written.
    const seen = streams.jobs.lastSeen(jobId);
    const job = isDrafted && seen && !seen.routed ? seen : await jobs.load(jobId);
    if (isPastRouting(job)) return;
    const [snapshot, hasOthers] = await Promise.all([
      streams.bundles.snapshot(job.bundleId),
      pictures.register(job),
    ]);
    const draft = isDrafted && !hasOthers && !job.routed ? new JobDraft(job, snapshot) : undefined;
    await this.#orFail(job, snapshot, draft ?? jobs, async (bundle) => {
      if (!hasOthers) return readJob({ ...this.deps, jobs: draft ?? jobs }, job, bundle);
      const fresh = await jobs.load(jobId);
      const read = await readJob(this.deps, fresh, bundle, await pictures.load(fresh));
      // Before the routing, so that this sees every arrival that is not late.
      return pictures.settle(read);
    });
    if (draft) this.#drafts.set(jobId, draft);
  }

  async evaluate(jobId: string): Promise<void> {
    const draft = this.#drafts.get(jobId);
    await this.#route(draft?.job ?? (await this.deps.jobs.load(jobId)), draft);
  }

  /** Makes the copies of the job's draft, if it has one, and writes that. Gives the job, routed. */
  async commit(jobId: string): Promise<Job> {
    const { jobs } = this.deps;
    const draft = this.#drafts.get(jobId);
    this.#drafts.delete(jobId);
    const job = (draft && (await this.#commit(draft))) ?? (await jobs.load(jobId));
    if (isPastRouting(job)) return job;
    // Its draft was lost or overtaken, or the job has been reopened since the last step.
    await this.extract(jobId, { isDrafted: false });
    await this.evaluate(jobId);
    return jobs.load(jobId);
  }

  /** Says whether there was any to make. */
  async makeCopies(job: Job, draft?: JobDraft): Promise<boolean> {
    const groups = unpreparedGroupsOf(job);
    if (groups.length === 0) return false;
    const { streams, log } = this.deps;
    const jobs = draft ?? this.deps.jobs;
    const { state: bundle } = draft?.bundle ?? (await streams.bundles.snapshot(job.bundleId));
    await Promise.all(
      groups.map((group) =>
        prepareCopy({ ...this.deps, jobs }, job, bundle, group).catch(async (cause: unknown) => {
          if (this.#deservesAnotherTry(cause)) throw cause;
          const { destinationIds } = group;
          log.error(
            { jobId: job.id, destinationIds, err: cause },
            'The metadata could not be rewritten',
          );
          const error = `The metadata could not be rewritten: ${messageOf(cause)}`;
          const failure = {
            type: 'DeliveryFailed',
            error,
            attempted: false,
            runId: this.currentRun().id,
          } as const;
          for (const destinationId of destinationIds)
            await jobs.recordOutcome(job.id, { ...failure, destinationId });
        }),
      ),
    );
    return true;
  }

  /** Nothing if the draft is too large for one write. */
  async #commit(draft: JobDraft): Promise<Job | undefined> {
    await this.makeCopies(draft.job, draft);
    const [job] = await Promise.all([
      draft.commit(this.deps.jobs).catch((error: unknown) => {
        if (error instanceof AppError && error.code === 'too_large') return undefined;
        throw error;
      }),
      reserveNamesAhead(this.deps, draft.job, draft.bundle.state),
    ]);
    return job;
  }

  async #route(job: Job, draft?: JobDraft): Promise<void> {
    if (isPastRouting(job)) return;
    const { streams, pictures } = this.deps;
    const jobs = draft ?? this.deps.jobs;
    const snapshot = draft?.bundle ?? (await streams.bundles.snapshot(job.bundleId));
    await this.#orFail(job, snapshot, jobs, async (bundle) => {
      const facts = draft ? pictureOf(job, ALONE) : await pictures.load(job);
      // Reads only if no reading is on record, or the rules have just changed to need other tags.
      await readJob({ ...this.deps, jobs }, job, bundle, facts);
      await jobs.record(job.id, (current, at) => {
        const { reading, resend, captioning } = current;
        if (!reading || current.isReadingStale) return [];
        const picture = pictureOf(current, facts);
        if (needsReview(picture, current)) return requireReview(current, at);
        const further = { resend, ...owedBesideTheRules(picture, current) };
        const routing = routeIn(bundle, reading, further, captioning);
        return recordRouting(current, { bundleRevision: snapshot.revision, ...routing }, at);
      });
    });
  }

  /** A fault that will not pass fails the job, with its words. */
  async #orFail(
    job: Job,
    { state: bundle }: Snapshot<Bundle | undefined>,
    jobs: JobRecorder,
    step: (bundle: Bundle) => Promise<unknown>,
  ): Promise<void> {
    try {
      if (!bundle) throw notFound('Bundle', job.bundleId);
      await step(bundle);
    } catch (error) {
      if (this.#deservesAnotherTry(error)) throw error;
      this.deps.log.error({ jobId: job.id, err: error }, 'The picture could not be routed');
      await jobs.record(job.id, (current, at) => failJob(current, messageOf(error), at));
    }
  }

  /** A store that is down is waited for, however long. A surprise, such as a dead ExifTool, gets a few tries. */
  #deservesAnotherTry(error: unknown): boolean {
    return error instanceof AppError
      ? error.retryable
      : this.currentRun().attempt < TRIES_FOR_SURPRISES;
  }
}

function isPastRouting(job: Job): boolean {
  return job.routed && !isUnread(job);
}
