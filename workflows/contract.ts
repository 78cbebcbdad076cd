import { defineSignal, type Sinks } from '@temporalio/workflow';
import type { AlertProgress } from '../src/application/ports';

/** Says that the job's log has changed. It carries nothing: the workflow reads the log again. */
export const jobChanged = defineSignal('jobChanged');

/** Starts the delivery to this destination afresh, if it is waiting to be tried again. */
export const wakeDelivery = defineSignal<[destinationId: number]>('wakeDelivery');

export const WORKFLOW_QUEUE = 'pictures';

/** Each destination has its own queue, so that its backlog costs the others nothing. */
export function deliveryQueue(destinationId: number): string {
  return `destination-${destinationId}`;
}

export function workflowIdOf(jobId: string): string {
  return `job-${jobId}`;
}

export interface DeliveryActivities {
  deliver: (jobId: string, destinationId: number) => Promise<void>;
}

export interface RunSinks extends Sinks {
  /** Called whenever a worker loads a run, also one that it replays. */
  runs: { loaded(jobId: string): void };
}

/** Says that a channel has more to be told. */
export const alertsChanged = defineSignal('alertsChanged');

export const ALERT_QUEUE = 'alerts';

export interface AlertActivities {
  sendDueAlerts: (channelId: number) => Promise<AlertProgress>;
}
