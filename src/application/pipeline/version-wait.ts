import { isBehindAnotherVersion } from '../../domain/deliveries/next-step';
import { StreamWatch } from '../log/stream-watch';
import { readFacts, type DeliveryRef } from './delivery-facts';
import type { PipelineDependencies } from './dependencies';

/** The log wakes a delivery that waits for another version. This is for when the process that watched has died. */
export const VERSION_WAIT_MS = 20_000;

/** Watches for a delivery that has given up its slot, until its own timer takes over. Never rejects. */
export async function wakeInItsTurn(
  { feed, streams, workflows, log }: PipelineDependencies,
  { jobId, destinationId }: DeliveryRef,
  stopping: AbortSignal,
): Promise<void> {
  const until = Date.now() + VERSION_WAIT_MS;
  try {
    while (Date.now() < until && !stopping.aborted) {
      const isItsTurn = await StreamWatch.during(feed, async (watch) => {
        if (!isBehindAnotherVersion(await readFacts(streams, { jobId, destinationId }, watch)))
          return true;
        await watch.sleepUntil(until, stopping);
        return false;
      });
      if (!isItsTurn) continue;
      await workflows.wakeDelivery(jobId, destinationId);
      return;
    }
  } catch (error) {
    log.debug({ jobId, destinationId, err: error }, 'A delivery is left to its timer');
  }
}
