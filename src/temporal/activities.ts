import {
  activityInfo,
  cancellationSignal,
  CompleteAsyncError,
  getClient,
  heartbeat,
} from '@temporalio/activity';
import type { DeliveryActivities } from '../../workflows/contract';
import { Deliverer } from '../application/pipeline/deliverer';
import type { ActivityDependencies } from '../application/pipeline/dependencies';
import { KeyedMutex } from '../common/keyed-mutex';
import type { Completions } from './completions';

const HEARTBEAT_MS = 2000;

/** `cutOff` aborts when the process can wait no longer for deliveries under way. */
export function createDeliveryActivities(
  deps: ActivityDependencies,
  cutOff: AbortSignal,
  completions: Completions,
): DeliveryActivities {
  const deliverer = new Deliverer(deps, cutOff);
  // Temporal may hand out a second attempt while a stalled first one still runs here.
  const mutex = new KeyedMutex();
  return {
    async deliver(jobId, destinationId) {
      const beating = setInterval(() => heartbeat(), HEARTBEAT_MS);
      let othersFollow = false;
      try {
        await mutex.run(`${jobId} ${destinationId}`, () => deliverer.deliver(jobId, destinationId));
        const { distributions } = await deps.jobs.load(jobId);
        othersFollow = distributions.some(({ status }) => status === 'pending');
      } finally {
        clearInterval(beating);
        if (!othersFollow) completions.release(jobId);
      }
      if (!othersFollow || cancellationSignal().aborted) return;
      const [{ activity }, { taskToken }] = [getClient(), activityInfo()];
      completions.hold(jobId, () => activity.complete(taskToken, undefined));
      // This frees the slot, so the next picture does not wait for another destination.
      throw new CompleteAsyncError();
    },
  };
}
