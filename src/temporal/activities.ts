import { activityInfo, ApplicationFailure, Context } from '@temporalio/activity';
import type { Logger } from 'pino';
import type { DeliveryActivities } from '../../workflows/contract';
import { UnknownJob } from '../application/log/job-log';
import type { Deliverer, DeliveryResult } from '../application/pipeline/deliverer';
import type { PipelineDependencies } from '../application/pipeline/dependencies';
import { createPreparation } from '../application/pipeline/preparation';
import type { Preparation } from '../application/ports';
import { onAbort } from '../common/abort';
import { KeyedMutex } from '../common/keyed-mutex';

const HEARTBEAT_MS = 2000;

export function preparationActivities(deps: PipelineDependencies): Preparation {
  const steps = createPreparation(deps, () => ({
    id: currentRunId(),
    attempt: activityInfo().attempt,
  }));
  const unlessGone = (error: unknown): never => endIfJobIsGone(error, deps.log);
  return {
    extract: (jobId) => steps.extract(jobId).catch(unlessGone),
    evaluate: (jobId) => steps.evaluate(jobId).catch(unlessGone),
    transform: (jobId, firstRunId) => steps.transform(jobId, firstRunId).catch(unlessGone),
    finish: (jobId, firstRunId) => steps.finish(jobId, firstRunId).catch(unlessGone),
    cancel: (jobId) => steps.cancel(jobId).catch(unlessGone),
  };
}

/**
 * Gives the activities for one worker, whose `retired` aborts when it takes no more work.
 * `stopping` aborts when the process can wait no longer for transfers under way.
 */
export function deliveryActivities(
  deliverer: Deliverer,
  stopping: AbortSignal,
  log: Logger,
): (retired: AbortSignal) => DeliveryActivities {
  // Temporal may hand out a second attempt while a stalled first one still runs here.
  const mutex = new KeyedMutex();
  return (retired) => ({
    async deliver(jobId, destinationId) {
      const context = Context.current();
      const [recall, cut] = [new AbortController(), new AbortController()];
      const slot = {
        jobId,
        destinationId,
        runId: currentRunId(),
        recalled: recall.signal,
        cutOff: cut.signal,
      };
      const cutOff = (): void => [cut, recall].forEach((each) => each.abort());
      context.cancellationSignal.addEventListener('abort', () => {
        const details = context.cancellationDetails;
        // For any other reason Temporal has given this attempt up, and another worker may have the next.
        if (details?.cancelRequested || details?.workerShutdown) recall.abort();
        else cutOff();
      });
      const beating = setInterval(() => context.heartbeat(), HEARTBEAT_MS);
      const deliver = (): Promise<DeliveryResult> =>
        mutex.run(`${jobId} ${destinationId}`, () => deliverer.deliver(slot));
      const result = await onAbort(stopping, cutOff, () =>
        onAbort(retired, () => recall.abort(), deliver),
      )
        .catch((error: unknown) => endIfJobIsGone(error, log))
        .finally(() => clearInterval(beating));
      report(result, context.cancellationSignal);
    },
  });
}

/** Temporal takes a return as the end, and a failure as a request for another try unless it says otherwise. */
function report(result: DeliveryResult, cancelled: AbortSignal): void {
  if (result.ending === 'settled') return;
  if (result.ending === 'failed')
    throw ApplicationFailure.nonRetryable(result.message, 'DeliveryFailed');
  cancelled.throwIfAborted();
  throw ApplicationFailure.create({
    message: result.message,
    type: result.ending === 'waiting' ? 'Waiting' : 'DeliveryAttemptFailed',
    // Zero would stand for the workflow's own backoff.
    nextRetryDelay: Math.max(result.afterMs, 1),
  });
}

/** No later try would find the job, so its workflow ends. */
function endIfJobIsGone(error: unknown, log: Logger): never {
  if (!(error instanceof UnknownJob)) throw error;
  const workflowId = activityInfo().workflowExecution?.workflowId;
  log.warn({ workflowId }, `${error.message}, so its workflow ends`);
  throw ApplicationFailure.nonRetryable(error.message, 'UnknownJob');
}

function currentRunId(): string {
  return activityInfo().workflowExecution?.runId ?? '';
}
