import type { Logger } from 'pino';
import { AppError } from '../../common/errors';
import type { UnfinishedJob } from '../../domain/jobs/unfinished';
import type { JobLog } from '../log/job-log';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { JobRunner } from '../ports';

interface Dependencies {
  jobs: JobLog;
  unfinished: UnfinishedJobs;
  workflows: JobRunner;
  log: Logger;
}

/** Each sweep looks again at a few workflows, so a backlog costs no more. */
const RECHECKS_PER_SWEEP = 10;

/**
 * Makes Temporal agree with the log: every job under way has a running workflow, which has heard
 * of its changes. It heals a crash between an event and the call that should have followed.
 */
export class Recovery {
  /** When each job's workflow was last seen running, earliest first. Asking every time would load Temporal. */
  #seenRunning = new Map<string, { at: number; wakes: number; isSettled: boolean }>();

  /** A workflow can vanish, as when it is terminated, so it is looked at again after `recheckMs`. */
  constructor(
    private readonly deps: Dependencies,
    private readonly recheckMs: number,
  ) {}

  /** For when Temporal may have lost its state. */
  forget(): void {
    this.#seenRunning = new Map();
  }

  async sweep(signal: AbortSignal): Promise<void> {
    const open = (await this.deps.unfinished.all(signal)).filter((job) => job.needsWorkflow);
    const seen = this.#seenRunning;
    const openIds = new Set(open.map(({ id }) => id));
    const due = new Set<string>();
    const dueBefore = Date.now() - this.recheckMs;
    for (const [id, { at }] of seen) {
      if (!openIds.has(id)) seen.delete(id);
      else if (at <= dueBefore && due.size < RECHECKS_PER_SWEEP) due.add(id);
    }

    for (const job of open) {
      if (signal.aborted) return;
      const last = seen.get(job.id);
      // After a crash a workflow can await a delivery that the log has as made, and no worker is started for.
      const isLingering = job.isSettled && last?.isSettled === true;
      const isWoken = isLingering || job.wakes > (last?.wakes ?? 0);
      if (last && !isWoken && !job.isSettled && !due.has(job.id)) continue;
      try {
        const wasMissing = await this.#ensureRunning(job, isWoken);
        // Where one has vanished, all may have.
        if (last && wasMissing) this.forget();
        seen.delete(job.id);
        seen.set(job.id, {
          at: Date.now(),
          wakes: job.wakes,
          isSettled: job.isSettled && !isLingering,
        });
      } catch (error) {
        // One job's fault must not strand those after it; an outage would fail them all.
        this.deps.log.warn({ jobId: job.id, err: error }, 'An unfinished job could not be checked');
        if (error instanceof AppError && error.retryable) throw error;
      }
    }
  }

  /** `isWoken` sends the signal that a crash may have lost; one too many is harmless. Says whether the workflow was missing. */
  async #ensureRunning(job: UnfinishedJob, isWoken: boolean): Promise<boolean> {
    const { workflows, jobs, log } = this.deps;
    // In this order: a workflow records its end before it closes.
    const isRunning = await workflows.isRunning(job.id);
    if ((isRunning && !isWoken) || (await jobs.load(job.id)).workflowEnded) return false;
    if (!isRunning) log.info({ jobId: job.id }, 'Starting an unfinished job again from the log');
    await workflows.wake(job);
    return !isRunning;
  }
}
