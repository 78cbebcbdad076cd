import { ApplicationFailure, cancellationSignal } from '@temporalio/activity';
import { AppError, messageOf } from '../../common/errors';
import { pause } from '../../common/time';
import { DeliveryError } from '../../delivery/types';
import { destinationOf, type Bundle } from '../../domain/bundles/decider';
import { backoffMs } from '../../domain/deliveries/backoff';
import { Outage } from '../../domain/deliveries/outage';
import { judgeDelivery, siblingIds } from '../../domain/deliveries/versions';
import { giveUpTime, type Destination } from '../../domain/destinations/decider';
import { DESTINATION_DELETED, type DeliveryOutcome } from '../../domain/jobs/decider';
import { isWaiting, type Distribution } from '../../domain/jobs/distribution';
import { distributionOf, isBeingPrepared, type Job } from '../../domain/jobs/job';
import { currentRunId, type ActivityDependencies } from './dependencies';
import { watchTransfer } from './transfer-watch';

/** How often a delivery that waits in its slot looks at the log. */
const LOOK_MS = 250;
/** A sibling is usually a moment from done. After this the slot is given up, as it may be what the sibling needs. */
const SIBLING_PATIENCE_MS = 500;
const REQUEUE_MS = 500;

/** A delivery that is owed, as the log has it now. */
interface Task {
  job: Job;
  distribution: Distribution;
  bundle: Bundle;
  destination: Destination;
}

/** Gets a picture to one destination, or records why not. */
export class Deliverer {
  readonly #outages = new Map<number, Outage>();

  constructor(
    private readonly deps: ActivityDependencies,
    private readonly cutOff: AbortSignal,
  ) {}

  /** While its destination is paused or down this waits in its slot, which keeps the backlog asleep in Temporal. */
  async deliver(jobId: string, destinationId: number): Promise<void> {
    const outage = this.#outages.get(destinationId) ?? new Outage();
    this.#outages.set(destinationId, outage);
    const signal = cancellationSignal();
    for (;;) {
      signal.throwIfAborted();
      const task = await this.#owed(jobId, destinationId);
      if (!task) return;
      if (task.destination.enabled && !isBeingPrepared(task.job, task.distribution)) {
        outage.notice(task.destination.wokenAt);
        const pass = outage.admit(Date.now());
        if (pass) return this.#attempt(task, outage, pass).finally(() => outage.handBack(pass));
        if (isOverdue(task)) return this.#giveUp(task, outage.lastError, false);
      }
      await pause(LOOK_MS, signal);
    }
  }

  async #owed(jobId: string, destinationId: number): Promise<Task | undefined> {
    const { jobs, streams } = this.deps;
    const job = await jobs.load(jobId);
    const distribution = distributionOf(job, destinationId);
    if (!distribution || !isWaiting(distribution)) return undefined;
    const bundle = await streams.bundles.load(job.bundleId);
    const destination = destinationOf(bundle, destinationId);
    if (bundle && destination) return { job, distribution, bundle, destination };
    await jobs.recordOutcome(jobId, {
      type: 'DeliveryCancelled',
      destinationId,
      reason: DESTINATION_DELETED,
    });
    return undefined;
  }

  async #attempt(task: Task, outage: Outage, pass: { isProbe: boolean }): Promise<void> {
    const { copies, courier, endpoints, streams, log } = this.deps;
    const { job, distribution, destination } = task;
    const destinationId = destination.id;

    const verdict = await this.#turnAmongVersions(task);
    if (verdict.action === 'skip') {
      const { status, becauseOf, remotePath } = verdict;
      return this.#record(job, {
        type: 'DeliverySkipped',
        destinationId,
        status,
        becauseOf,
        remotePath,
      });
    }
    // Under today's requirements, which may be newer than the routing.
    const check = await copies
      .checkForDestination(job, distribution, destination)
      .catch((cause: unknown) => this.#fail(task, cause, outage, pass));
    if (check.heldBecause !== undefined)
      return this.#record(job, {
        type: 'DeliveryHeld',
        destinationId,
        reason: check.heldBecause,
      });
    const remoteName = await streams.names.reserve(
      destination,
      verdict.earlierName ?? check.remoteName,
      job.imageDigest,
    );

    let remotePath: string;
    try {
      const outgoing = { content: await copies.contentFor(job, distribution), remoteName };
      ({ remotePath } = await watchTransfer(
        {
          isOwed: async () => (await this.#owed(job.id, destinationId)) !== undefined,
          cutOff: this.cutOff,
        },
        (signal) => courier.send(endpoints.of(destination), outgoing, signal),
      ));
    } catch (cause) {
      cancellationSignal().throwIfAborted();
      return this.#fail(task, cause, outage, pass);
    }
    outage.succeeded();
    const delayMs = Date.now() - Date.parse(job.createdAt);
    await this.#record(job, { type: 'PictureDelivered', destinationId, remotePath, delayMs });
    log.info({ jobId: job.id, destinationId, remotePath, delayMs }, 'Picture delivered');
  }

  async #turnAmongVersions({
    job,
    distribution,
    bundle,
    destination,
  }: Task): Promise<Exclude<ReturnType<typeof judgeDelivery>, { action: 'wait' }>> {
    const { streams, jobs } = this.deps;
    const until = Date.now() + SIBLING_PATIENCE_MS;
    while (Date.now() < until) {
      const ids = siblingIds(await streams.versions.load(job), job, bundle.duplicates);
      const verdict = judgeDelivery(
        job,
        distribution,
        await Promise.all(ids.map((id) => jobs.load(id))),
        bundle.duplicates,
      );
      if (verdict.action !== 'wait') return verdict;
      await pause(50);
    }
    const message = `${destination.name}: waiting for another upload of this picture`;
    throw ApplicationFailure.create({
      message,
      type: 'WaitingForSibling',
      nextRetryDelay: REQUEUE_MS,
    });
  }

  async #fail(
    task: Task,
    cause: unknown,
    outage: Outage,
    pass: { isProbe: boolean },
  ): Promise<never> {
    const { job, distribution, destination } = task;
    const error = messageOf(cause);
    const retryable =
      cause instanceof DeliveryError || cause instanceof AppError ? cause.retryable : true;
    this.deps.log.warn(
      { jobId: job.id, destinationId: destination.id, retryable, error },
      'Delivery attempt failed',
    );
    if (retryable && cause instanceof DeliveryError) {
      outage.failed(
        pass,
        { jobId: job.id, error, isUnreachable: cause.step !== 'transfer' },
        Date.now(),
      );
    }
    if (!retryable || isOverdue(task)) return this.#giveUp(task, error, true);

    const waitMs = outage.isOn
      ? outage.nextProbeAt - Date.now()
      : backoffMs(distribution.attempts + 1);
    const nextAttemptAt = new Date(Date.now() + waitMs).toISOString();
    await this.#record(job, {
      type: 'DeliveryAttemptFailed',
      destinationId: destination.id,
      error,
      nextAttemptAt,
    });
    throw ApplicationFailure.create({
      message: `${destination.name}: ${error}`,
      type: 'DeliveryAttemptFailed',
      // An outage is waited out in the slot, so that its end frees every picture at once.
      nextRetryDelay: outage.isOn ? REQUEUE_MS : waitMs,
    });
  }

  async #giveUp({ job, destination }: Task, error: string, attempted: boolean): Promise<never> {
    await this.#record(job, {
      type: 'DeliveryFailed',
      destinationId: destination.id,
      error,
      attempted,
      runId: currentRunId(),
    });
    throw ApplicationFailure.nonRetryable(`${destination.name}: ${error}`, 'DeliveryFailed');
  }

  /** Outlasts a store that is down: an arrival that went unrecorded would be sent again. */
  async #record(job: Job, outcome: DeliveryOutcome): Promise<void> {
    for (;;) {
      try {
        await this.deps.jobs.recordOutcome(job.id, outcome);
        return;
      } catch (error) {
        if (this.cutOff.aborted || !(error instanceof AppError && error.retryable)) throw error;
      }
      await pause(LOOK_MS, this.cutOff);
    }
  }
}

function isOverdue({ destination, distribution }: Task): boolean {
  return Date.now() >= giveUpTime(destination, distribution.waitingSince);
}
