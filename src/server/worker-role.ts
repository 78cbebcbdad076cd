import { setMaxListeners } from 'node:events';
import { NativeConnection } from '@temporalio/worker';
import { AlertSender } from '../application/alerts/sender';
import { AlertWatch } from '../application/alerts/watch';
import { removeOldGalleries } from '../application/galleries/old-files';
import { Copies } from '../application/pipeline/copies';
import { Deliverer } from '../application/pipeline/deliverer';
import { DeliveryDemand } from '../application/pipeline/demand';
import { connectEarly } from '../application/pipeline/early-connections';
import { removeOldMemos } from '../application/pipeline/old-memos';
import { Recovery } from '../application/pipeline/recovery';
import { removeOldOriginals } from '../application/pipeline/retention';
import { Servers } from '../application/pipeline/servers';
import { Sizes } from '../application/pipeline/sizes';
import { messageOf, StartupError } from '../common/errors';
import { DAY_MS } from '../common/time';
import { deliveryActivities, preparationActivities } from '../temporal/activities';
import { startAlertWorker } from '../temporal/alerts';
import { DeliveryWorkers } from '../temporal/delivery-workers';
import { wakeAfterReset } from '../temporal/resets';
import { installTemporalRuntime } from '../temporal/runtime';
import { Workers } from '../temporal/workers';
import type { Lifetime } from './lifetime';
import { PeriodicTask, pruningInterval } from './periodic-task';
import type { Temporal } from './temporal';
import type { Core } from './wiring';

/** Runs the workflows and their activities, and keeps Temporal in step with the log. */
export async function startWorkerRole(
  core: Core,
  temporal: Temporal,
  lifetime: Lifetime,
): Promise<void> {
  await startWorkers(core, temporal, lifetime);
  startRecovery(core, temporal, lifetime);
  startAlerts(core, temporal, lifetime);
  startRetention(core, lifetime);
  const oldMemos = new PeriodicTask(
    'Removing old voice memos',
    DAY_MS / 24,
    (signal) => removeOldMemos(core, signal),
    core.log,
  );
  lifetime.run((signal) => oldMemos.run(signal));
  const { RETENTION_DAYS: days } = core.settings;
  const oldGalleries = new PeriodicTask(
    'Removing old galleries',
    pruningInterval((days ?? Infinity) * DAY_MS),
    () => removeOldGalleries(core, cutoffOf(days)),
    core.log,
  );
  core.feed.listen({
    onEvents(batch) {
      if (batch.some(({ type }) => type === 'DestinationDeleted')) oldGalleries.wake();
    },
  });
  lifetime.run((signal) => oldGalleries.run(signal));
}

async function startWorkers(core: Core, temporal: Temporal, lifetime: Lifetime): Promise<void> {
  const { settings, timings, log } = core;
  installTemporalRuntime(log);
  const connection = await NativeConnection.connect(temporal.connection).catch((cause: unknown) => {
    throw new StartupError(
      `Cannot connect to Temporal at ${temporal.connection.address} (IMAGEBUNDLE_TEMPORAL_ADDRESS): ${messageOf(cause)}`,
      { cause },
    );
  });
  lifetime.onStop(() => connection.close());

  const servers = new Servers();
  const demand = new DeliveryDemand({ ...core, servers }, timings.idleWorkerMs);
  const copies = new Copies(settings.DATA_DIR, core.originals, core.engine);
  const pipeline = { ...core, servers, demand, copies, sizes: new Sizes({ ...core, copies }) };
  connectEarly(pipeline);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const workers = new Workers({
    connection,
    namespace: temporal.namespace,
    graceMs: timings.shutdownGraceMs,
    onFailure: (error) => lifetime.fail(error),
  });
  lifetime.onStop(async () => {
    const grace = setTimeout(() => stopping.abort(), timings.shutdownGraceMs);
    await workers.stop();
    clearTimeout(grace);
    stopping.abort();
  });
  const sinks = wakeAfterReset(temporal.workflows, log);
  await workers.startWorkflows(preparationActivities(pipeline), sinks).catch((cause: unknown) => {
    throw new StartupError(
      `Cannot work in Temporal's namespace "${temporal.namespace}" (IMAGEBUNDLE_TEMPORAL_NAMESPACE): ${messageOf(cause)}`,
      { cause },
    );
  });

  await startAlertWorker(workers, new AlertSender(core));

  const deliveryWorkers = new DeliveryWorkers({
    workers,
    activities: deliveryActivities(new Deliverer(pipeline, stopping.signal), stopping.signal, log),
    most: settings.MAX_ACTIVE_DESTINATIONS,
    log,
  });
  const serving = new PeriodicTask(
    'Starting the delivery workers',
    timings.workerReviewMs,
    async () => deliveryWorkers.serve(await demand.active()),
    log,
  );
  demand.onChange(() => serving.wake());
  lifetime.run((signal) => serving.run(signal));
}

function startRecovery(core: Core, temporal: Temporal, lifetime: Lifetime): void {
  const { timings, log } = core;
  const recovery = new Recovery(core, timings.workflowRecheckMs);
  const sweep = new PeriodicTask(
    'Recovery of unfinished jobs',
    timings.recoveryMs,
    (signal) => recovery.sweep(signal),
    log,
  );
  temporal.onRestart(() => {
    recovery.forget();
    sweep.wake();
  });
  lifetime.run((signal) => sweep.run(signal));
}

function startAlerts(core: Core, temporal: Temporal, lifetime: Lifetime): void {
  const watch = new AlertWatch({ ...core, runner: temporal.alerts });
  const check = new PeriodicTask(
    'Looking for alerts to send',
    core.timings.alertCheckMs,
    () => watch.checkDisk().finally(() => watch.wakeWaiting()),
    core.log,
  );
  lifetime.run((signal) => watch.run(signal));
  lifetime.run((signal) => check.run(signal));
}

function startRetention(core: Core, lifetime: Lifetime): void {
  const { RETENTION_DAYS: done, UNSENT_RETENTION_DAYS: unsent } = core.settings;
  if (done === undefined && unsent === undefined) return;
  const retention = new PeriodicTask(
    'Removing old originals',
    pruningInterval(...[done, unsent].map((days) => (days ?? Infinity) * DAY_MS)),
    (signal) =>
      removeOldOriginals(core, { done: cutoffOf(done), unsent: cutoffOf(unsent) }, signal),
    core.log,
  );
  lifetime.run((signal) => retention.run(signal));
}

function cutoffOf(days: number | undefined): string {
  return days === undefined ? '' : new Date(Date.now() - days * DAY_MS).toISOString();
}
