import { Context } from '@temporalio/activity';
import type { Client } from '@temporalio/client';
import {
  ALERT_QUEUE,
  alertsChanged,
  WORKFLOW_QUEUE,
  type AlertActivities,
} from '../../workflows/contract';
import type { AlertSender } from '../application/alerts/sender';
import type { AlertRunner } from '../application/ports';
import { KeyedMutex } from '../common/keyed-mutex';
import { call } from './call';
import type { Workers } from './workers';

const HEARTBEAT_MS = 2000;

export function alertWorkflows(client: Client): AlertRunner {
  return {
    async wake(channelId) {
      const options = {
        workflowId: `alerts-${channelId}`,
        taskQueue: WORKFLOW_QUEUE,
        args: [channelId],
      };
      await call(client, () =>
        client.workflow.signalWithStart('sendAlerts', { ...options, signal: alertsChanged }),
      );
    },
  };
}

/** A channel takes one slot at most, so those that hang hold up no other. */
export async function startAlertWorker(workers: Workers, sender: AlertSender): Promise<void> {
  // Temporal may hand out a second attempt while a stalled first one still runs here.
  const mutex = new KeyedMutex();
  const activities: AlertActivities = {
    sendDueAlerts(channelId) {
      const context = Context.current();
      const beating = setInterval(() => context.heartbeat(), HEARTBEAT_MS);
      return mutex
        .run(String(channelId), () => sender.sendDue(channelId))
        .finally(() => clearInterval(beating));
    },
  };
  await workers.start(() => ({
    taskQueue: ALERT_QUEUE,
    activities,
    maxConcurrentActivityTaskExecutions: 500,
    maxConcurrentActivityTaskPolls: 2,
  }));
}
