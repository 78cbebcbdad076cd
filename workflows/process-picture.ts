import {
  ActivityCancellationType,
  ApplicationFailure,
  CancellationScope,
  condition,
  isCancellation,
  patched,
  proxyActivities,
  proxyLocalActivities,
  proxySinks,
  setHandler,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import type { Preparation, WaitingDelivery } from '../src/application/ports';
import {
  deliveryQueue,
  jobChanged,
  wakeDelivery,
  type DeliveryActivities,
  type RunSinks,
} from './contract';

// Local, as each round trip to Temporal costs more than these steps do.
const { extract, evaluate, transform, finish, cancel } = proxyLocalActivities<Preparation>({
  startToCloseTimeout: '5 minutes',
  retry: { initialInterval: '250 ms', maximumInterval: '5 seconds' },
  // A longer wait is a timer, or a few steps that keep failing would hold every slot.
  localRetryThreshold: '1 second',
});

/** Should Temporal's clock be ahead of a worker's. */
const SHORTEST_SLEEP_MS = 250;

/** Takes one upload to every destination that its bundle's rules choose. */
export async function processPicture(jobId: string): Promise<string> {
  proxySinks<RunSinks>().runs.loaded(jobId);
  try {
    return await runToEnd(jobId);
  } catch (error) {
    // Otherwise recovery would undo a cancel made in the Temporal UI.
    if (isCancellation(error)) await CancellationScope.nonCancellable(() => cancel(jobId));
    throw error;
  }
}

async function runToEnd(jobId: string): Promise<string> {
  const { firstExecutionRunId } = workflowInfo();
  const deliveries = new Deliveries(jobId);
  setHandler(jobChanged, () => deliveries.markOutdated());
  setHandler(wakeDelivery, (destinationId) => {
    // In a rolling upgrade, a worker of the first release may have passed over this signal.
    if (patched('wake-delivery')) deliveries.restart(destinationId);
  });

  for (;;) {
    deliveries.markCurrent();
    await extract(jobId);
    await evaluate(jobId);
    deliveries.run(await transform(jobId, firstExecutionRunId));

    await condition(() => deliveries.areOutdated() || deliveries.areDone());
    if (deliveries.areOutdated()) continue;

    const { ended, status, failure } = await finish(jobId, firstExecutionRunId);
    if (!ended || deliveries.areOutdated()) continue;
    if (failure !== null) throw ApplicationFailure.nonRetryable(failure, 'JobFailed');
    return status;
  }
}

/** The deliveries under way, at most one for each destination. */
class Deliveries {
  readonly #underWay = new Map<
    number,
    { scope: CancellationScope; wakes: number; notBefore?: number; isWoken: boolean }
  >();
  #outdated = false;

  constructor(private readonly jobId: string) {}

  markOutdated(): void {
    this.#outdated = true;
  }

  markCurrent(): void {
    this.#outdated = false;
  }

  areOutdated(): boolean {
    return this.#outdated;
  }

  areDone(): boolean {
    return this.#underWay.size === 0;
  }

  restart(destinationId: number): void {
    const delivery = this.#underWay.get(destinationId);
    if (!delivery) return;
    delivery.isWoken = true;
    delivery.scope.cancel();
  }

  /** Starts those of `waiting` that are not under way, and stops all others. */
  run(waiting: WaitingDelivery[]): void {
    for (const [destinationId, delivery] of this.#underWay) {
      // One that is just ending may have missed the change, so look again when it has.
      const wanted = waiting.find((each) => each.destinationId === destinationId);
      if (wanted) delivery.isWoken = true;
      if (wanted?.wakes !== delivery.wakes || wanted.notBefore !== delivery.notBefore)
        delivery.scope.cancel();
    }
    for (const each of waiting)
      if (!this.#underWay.has(each.destinationId)) void this.#deliver(each);
  }

  async #deliver({
    destinationId,
    destinationName,
    wakes,
    notBefore,
  }: WaitingDelivery): Promise<void> {
    const { deliver } = proxyActivities<DeliveryActivities>({
      taskQueue: deliveryQueue(destinationId),
      summary: destinationName,
      // The heartbeat notices a crash; the activity itself decides when to give up.
      heartbeatTimeout: '12 seconds',
      startToCloseTimeout: '24 hours',
      retry: { initialInterval: '1 second', maximumInterval: '5 seconds' },
      cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
    });
    const delivery = {
      scope: new CancellationScope(),
      wakes,
      notBefore,
      isWoken: notBefore !== undefined,
    };
    this.#underWay.set(destinationId, delivery);
    // eslint-disable-next-line no-restricted-syntax -- In a workflow this is Temporal's clock, which replays alike.
    const now = Date.now();
    // The timer sends nothing: when it ends, the log is asked whether the embargo is over.
    const run = (): Promise<void> =>
      notBefore === undefined
        ? deliver(this.jobId, destinationId)
        : sleep(Math.max(notBefore - now, SHORTEST_SLEEP_MS), {
            summary: `Embargo for ${destinationName}`,
          });
    // A failure is in the log already, and `finish` reports it once the others have settled.
    await delivery.scope.run(run).catch(() => undefined);
    this.#underWay.delete(destinationId);
    if (delivery.isWoken) this.markOutdated();
  }
}
