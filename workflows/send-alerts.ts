import {
  condition,
  continueAsNew,
  isCancellation,
  proxyActivities,
  setHandler,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import type { AlertProgress } from '../src/application/ports';
import { ALERT_QUEUE, alertsChanged, type AlertActivities } from './contract';

// The workflow tries again itself, so that it can start afresh during a long outage.
const { sendDueAlerts } = proxyActivities<AlertActivities>({
  taskQueue: ALERT_QUEUE,
  startToCloseTimeout: '2 minutes',
  heartbeatTimeout: '8 seconds',
  retry: { maximumAttempts: 1 },
});

const LONGEST_PAUSE_MS = 30_000;

/** Sends one channel's alerts, each when it is due, until none is left. */
export async function sendAlerts(channelId: number): Promise<void> {
  const heard = { signals: 0 };
  setHandler(alertsChanged, () => void (heard.signals += 1));
  for (let failures = 0; ;) {
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof sendAlerts>(channelId);
    const before = heard.signals;
    const hasChanged = (): boolean => heard.signals > before;
    const { waitMs, error } = await sendDueAlerts(channelId).catch(asFailedTry);
    failures = error === undefined ? 0 : failures + 1;
    if (failures > 0) await sleep(Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS));
    else if (waitMs === null && !hasChanged()) return;
    else if (waitMs) await condition(hasChanged, waitMs);
  }
}

function asFailedTry(cause: unknown): AlertProgress {
  if (isCancellation(cause)) throw cause;
  return { waitMs: 0, error: String(cause) };
}
