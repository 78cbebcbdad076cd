import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { jobsModel } from '../../projections/folds/jobs';
import type { DomainEvent } from '../domain/catalogue';
import { JOB_STATUSES } from '../domain/jobs/status';
import { decodeEvent } from '../stores/event-encoding';
import type { Core } from './wiring';

const DELIVERY_OUTCOMES: Partial<Record<DomainEvent['type'], string>> = {
  PictureDelivered: 'delivered',
  DeliveryAttemptFailed: 'retrying',
  DeliveryFailed: 'failed',
  DeliverySkipped: 'skipped',
  DeliveryHeld: 'held',
  DeliveryCancelled: 'cancelled',
};

/** Each process reports on itself. Those with the api role also report on the whole installation, from the log. */
export function createMetrics(core: Core): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  if (!core.settings.ROLES.includes('api')) return registry;

  const count = installationMetrics(core, [registry]);
  core.feed.listen({
    onEvents(batch) {
      for (const stored of batch) {
        try {
          count(decodeEvent(stored));
        } catch (error) {
          // Stopping on an unknown event is the projector's job.
          core.log.debug({ err: error }, 'An event was not counted');
        }
      }
    },
  });
  return registry;
}

function installationMetrics(
  { readModels }: Core,
  registers: Registry[],
): (event: DomainEvent) => void {
  new Gauge({
    name: 'imagebundle_jobs',
    help: 'Jobs by status.',
    labelNames: ['status'],
    registers,
    async collect() {
      for (const status of JOB_STATUSES)
        this.set({ status }, await readModels.count(jobsModel, { tags: [[`status:${status}`]] }));
    },
  });
  const uploads = new Counter({
    name: 'imagebundle_uploads_total',
    help: 'Uploads by outcome.',
    labelNames: ['outcome'],
    registers,
  });
  const deliveries = new Counter({
    name: 'imagebundle_deliveries_total',
    help: 'Delivery attempts by destination and outcome.',
    labelNames: ['destination_id', 'outcome'],
    registers,
  });
  const delay = new Histogram({
    name: 'imagebundle_delivery_delay_seconds',
    help: 'From the upload to its arrival at a destination.',
    buckets: [0.25, 0.5, 1, 2, 5, 10, 30, 60, 300, 3600],
    registers,
  });

  return (event) => {
    if (event.type === 'UploadAccepted') uploads.inc({ outcome: 'accepted' });
    if (event.type === 'UploadNoted') uploads.inc({ outcome: event.outcome });
    const outcome = DELIVERY_OUTCOMES[event.type];
    if (outcome && 'destinationId' in event)
      deliveries.inc({ destination_id: event.destinationId, outcome });
    if (event.type === 'PictureDelivered') delay.observe(event.delayMs / 1000);
  };
}
