import type { Logger } from 'pino';
import { deliveryQueue, type DeliveryActivities } from '../../workflows/contract';
import type { ActiveDestination } from '../application/pipeline/demand';
import { inGroups } from '../common/in-groups';
import { chooseForWorkers } from '../domain/deliveries/worker-choice';
import type { Workers } from './workers';

interface Options {
  workers: Workers;
  activities: (retired: AbortSignal) => DeliveryActivities;
  /** Each worker holds one of Temporal's pollers, of which a namespace has 1,200. */
  most: number;
  log: Logger;
}

/** A worker for each active destination, with a slot for each of its connections. */
export class DeliveryWorkers {
  readonly #running = new Map<number, { slots: number; retire: () => void }>();
  /** When each destination last got or lost its worker. */
  readonly #changedAt = new Map<number, number>();
  #isCrowded = false;

  constructor(private readonly options: Options) {}

  /** Not to be called again until it has settled. */
  async serve(active: ActiveDestination[]): Promise<void> {
    const now = Date.now();
    const candidates = active.map((each) => ({
      ...each,
      hasWorker: this.#running.has(each.id),
      since: this.#changedAt.get(each.id) ?? 0,
    }));
    const chosen = chooseForWorkers(candidates, this.options.most, now);
    const slotsOf = new Map(chosen.map(({ id, maxConnections }) => [id, maxConnections]));
    this.#reportCrowding(active.filter(({ hasWork, isClosed }) => hasWork && !isClosed).length);

    for (const [id, { slots, retire }] of this.#running) {
      if (slotsOf.get(id) === slots) continue;
      retire();
      this.options.log.debug({ destinationId: id }, 'Delivery worker retired');
      this.#running.delete(id);
      this.#changedAt.set(id, now);
    }
    const missing = chosen.filter(({ id }) => !this.#running.has(id));
    await inGroups(missing, ({ id, maxConnections }) => this.#start(id, maxConnections));
  }

  async #start(id: number, slots: number): Promise<void> {
    const retire = await this.options.workers.start((retired) => ({
      taskQueue: deliveryQueue(id),
      activities: this.options.activities(retired),
      maxConcurrentActivityTaskExecutions: slots,
      maxConcurrentActivityTaskPolls: 1,
      // A cancel reaches an activity in the answer to a heartbeat.
      maxHeartbeatThrottleInterval: '2 seconds',
    }));
    this.options.log.debug({ destinationId: id, slots }, 'Delivery worker started');
    this.#running.set(id, { slots, retire });
    this.#changedAt.set(id, Date.now());
  }

  #reportCrowding(busy: number): void {
    const { most, log } = this.options;
    const isCrowded = busy > most;
    if (isCrowded && !this.#isCrowded)
      log.warn(
        `${busy} destinations have pictures waiting, and take turns ${most} at a time (IMAGEBUNDLE_MAX_ACTIVE_DESTINATIONS)`,
      );
    this.#isCrowded = isCrowded;
  }
}
