import type { Connection } from '@temporalio/client';
import { DAY_MS } from '../common/time';

/** Temporal's own is a day, after which a closed workflow can be neither inspected nor reset. */
const USUAL_DAYS = 30;
const CALL_TIMEOUT_MS = 5000;

/** Has a namespace keep closed workflows for `days`, or without those for at least 30. */
export async function keepClosedWorkflows(
  connection: Connection,
  namespace: string,
  days: number | undefined,
): Promise<void> {
  // Not at the top: loading it takes time that the embedded server can spend on starting.
  const { msToTs } = await import('@temporalio/common/lib/time');
  const service = connection.workflowService;
  const wantedMs = (days ?? USUAL_DAYS) * DAY_MS;
  await connection.withDeadline(Date.now() + CALL_TIMEOUT_MS, async () => {
    const { config } = await service.describeNamespace({ namespace });
    const keptMs = Number(config?.workflowExecutionRetentionTtl?.seconds) * 1000;
    if (days === undefined ? keptMs >= wantedMs : keptMs === wantedMs) return;
    await service.updateNamespace({
      namespace,
      config: { workflowExecutionRetentionTtl: msToTs(wantedMs) },
    });
  });
}
