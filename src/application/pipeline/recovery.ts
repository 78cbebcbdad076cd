import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { destinationsModel } from '../../../projections/folds/destinations';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { AppError } from '../../common/errors';
import { now } from '../../common/time';
import { abandonDelivery } from '../../domain/jobs/decider';
import type { JobEvent } from '../../domain/jobs/events';
import type { Job } from '../../domain/jobs/job';
import type { JobLog } from '../log/job-log';
import type { JobRunner } from '../ports';

/** A workflow can vanish, as when it is terminated. Each sweep looks again at a few, so a backlog costs no more. */
const RECHECK_MS = 15_000;
const RECHECKS_PER_SWEEP = 10;
/** Jobs that have ended are many, so they are searched only this often, and after each deletion. */
const ENDED_RECHECK_MS = 600_000;
/** What a job with a held delivery is, once nothing is trying. */
const MAY_HOLD = ['status:held', 'status:partial', 'status:failed'];

/**
 * Makes Temporal agree with the log: every unfinished job has a running workflow, and nothing
 * waits or is held for a deleted destination. It heals a crash between an event and what should
 * have followed.
 */
export class Recovery {
  /** When each open job's workflow was last seen running; asking every time would load Temporal. */
  #seenRunning = new Map<string, { at: number; wakes: number }>();
  #endedChecked: { at: number; destinationIds: number[] } | undefined;

  constructor(
    private readonly jobs: JobLog,
    private readonly readModels: ReadModels,
    private readonly workflows: JobRunner,
    private readonly log: Logger,
  ) {}

  /** For when Temporal may have lost its state. */
  forget(): void {
    this.#seenRunning = new Map();
  }

  async sweep(signal: AbortSignal): Promise<void> {
    const seen = this.#seenRunning;
    // Jobs first: every destination that they name was created before the second read.
    const open = await this.readModels.all(jobsModel, { tags: [['open']] });
    const destinationIds = await this.#destinationIds();
    const openIds = new Set(open.map(({ id }) => id));
    for (const id of seen.keys()) if (!openIds.has(id)) seen.delete(id);

    const due = [...seen]
      .filter(([, { at }]) => Date.now() - at >= RECHECK_MS)
      .sort(([, a], [, b]) => a.at - b.at)
      .slice(0, RECHECKS_PER_SWEEP)
      .map(([id]) => id);

    for (const listed of open) {
      if (signal.aborted) return;
      try {
        const job = await this.#cancelOrphans(listed, destinationIds);
        const last = seen.get(job.id);
        const isWoken = job.wakes > (last?.wakes ?? 0);
        if (last && !isWoken && !due.includes(job.id)) continue;
        const wasMissing = await this.#ensureRunning(job, isWoken);
        // Where one has vanished, all may have.
        if (last && wasMissing) this.forget();
        seen.set(job.id, { at: Date.now(), wakes: job.wakes });
      } catch (error) {
        // One job's fault must not strand those after it; an outage would fail them all.
        this.log.warn({ jobId: listed.id, err: error }, 'An unfinished job could not be checked');
        if (isOutage(error)) throw error;
      }
    }
    await this.#sweepEnded(destinationIds, signal);
  }

  /** A held delivery outlives its workflow, so its job is not among the open ones. */
  async #sweepEnded(destinationIds: Set<number>, signal: AbortSignal): Promise<void> {
    const last = this.#endedChecked;
    const isRecent = last && Date.now() - last.at < ENDED_RECHECK_MS;
    if (isRecent && last.destinationIds.every((id) => destinationIds.has(id))) {
      last.destinationIds = [...destinationIds];
      return;
    }
    for (let cursor: string | undefined; !signal.aborted;) {
      const page = await this.readModels.page(jobsModel, { tags: [MAY_HOLD] }, { cursor });
      const holding = page.items.filter(({ distributions }) =>
        distributions.some(({ status }) => status === 'held'),
      );
      const existing = holding.length > 0 ? await this.#destinationIds() : destinationIds;
      for (const job of holding) await this.#cancelOrphans(job, existing);
      if (page.nextCursor === null) break;
      cursor = page.nextCursor;
      // SQLite's reads are synchronous, so a long list would otherwise starve every socket.
      await nextTurn();
    }
    this.#endedChecked = { at: Date.now(), destinationIds: [...destinationIds] };
  }

  async #destinationIds(): Promise<Set<number>> {
    return new Set((await this.readModels.ids(destinationsModel, {})).map(Number));
  }

  async #cancelOrphans(job: Job, destinationIds: Set<number>): Promise<Job> {
    const orphans = job.distributions.filter((each) => !destinationIds.has(each.destinationId));
    const abandon = (current: Job, at: string): JobEvent[] =>
      orphans.flatMap(({ destinationId }) => abandonDelivery(current, destinationId, at));
    return abandon(job, now()).length === 0 ? job : this.jobs.record(job.id, abandon);
  }

  /** `isWoken` sends the signal that a crash may have lost; one too many is harmless. Says whether the workflow was missing. */
  async #ensureRunning(job: Job, isWoken: boolean): Promise<boolean> {
    // In this order: a workflow records its end before it closes.
    const isRunning = await this.workflows.isRunning(job.id);
    if ((isRunning && !isWoken) || (await this.jobs.load(job.id)).workflowEnded) return false;
    if (!isRunning)
      this.log.info({ jobId: job.id }, 'Starting an unfinished job again from the log');
    await this.workflows.wake(job);
    return !isRunning;
  }
}

function isOutage(error: unknown): boolean {
  return error instanceof AppError && error.retryable;
}
