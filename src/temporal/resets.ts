import type { InjectedSinks } from '@temporalio/worker';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { RunSinks } from '../../workflows/contract';
import type { JobWorkflows } from './job-workflows';

/**
 * A run that was reset to a late event waits for deliveries that the log has as failed, so their
 * destinations get no worker. Woken, it reopens them in the log, and all else follows from there.
 */
export function wakeAfterReset(workflows: JobWorkflows, log: Logger): InjectedSinks<RunSinks> {
  const woken = new LRUCache<string, true>({ max: 10_000 });
  return {
    runs: {
      loaded: {
        callDuringReplay: true,
        fn({ runId, firstExecutionRunId }, jobId) {
          if (runId === firstExecutionRunId || woken.has(runId)) return;
          woken.set(runId, true);
          workflows.wakeIfRunning(jobId).catch((error: unknown) => {
            woken.delete(runId);
            log.warn({ jobId, err: error }, 'A workflow that was reset could not be woken');
          });
        },
      },
    },
  };
}
