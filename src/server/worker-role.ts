import { Client } from '@temporalio/client';
import { NativeConnection } from '@temporalio/worker';
import { destinationsModel } from '../../projections/folds/destinations';
import { Copies } from '../application/pipeline/copies';
import { createPreparationActivities } from '../application/pipeline/preparation';
import { Recovery } from '../application/pipeline/recovery';
import { removeOldOriginals } from '../application/pipeline/retention';
import { messageOf, StartupError } from '../common/errors';
import { DAY_MS, pause } from '../common/time';
import { createDeliveryActivities } from '../temporal/activities';
import { Completions } from '../temporal/completions';
import { installTemporalRuntime, SHUTDOWN_GRACE_MS, Workers } from '../temporal/workers';
import type { Lifetime } from './lifetime';
import { PeriodicTask, pruningInterval } from './periodic-task';
import type { Temporal } from './temporal';
import type { Core } from './wiring';

const SWEEP_MS = 5000;
const DELIVERY_WORKERS_MS = 60_000;

/** Runs the workflows and their activities, and keeps Temporal in step with the log. */
export async function startWorkerRole(
  core: Core,
  temporal: Temporal,
  lifetime: Lifetime,
): Promise<void> {
  const { settings, log, stores, readModels, jobs, originals, workflows } = core;
  const copies = new Copies(settings.DATA_DIR, originals, core.engine);

  installTemporalRuntime(log);
  const connection = await NativeConnection.connect(temporal.connection).catch((cause: unknown) => {
    throw new StartupError(
      `Cannot connect to Temporal at ${temporal.connection.address} (IMAGEBUNDLE_TEMPORAL_ADDRESS): ${messageOf(cause)}`,
      { cause },
    );
  });
  lifetime.onStop(() => connection.close());
  const dependencies = { ...core, copies };
  const cutOff = new AbortController();
  // The delivery times out and runs again, to find nothing left to do.
  const completions = new Completions((error, jobId) =>
    log.debug({ jobId, err: error }, 'Temporal did not take the end of a delivery'),
  );
  const workers = new Workers({
    connection,
    namespace: temporal.namespace,
    preparation: createPreparationActivities(dependencies),
    delivery: createDeliveryActivities(dependencies, cutOff.signal, completions),
    onFailure: (error) => lifetime.fail(error),
  });
  lifetime.onStop(async () => {
    const grace = setTimeout(() => cutOff.abort(), SHUTDOWN_GRACE_MS);
    await workers.stop();
    await Promise.race([completions.releaseAll(), pause(SHUTDOWN_GRACE_MS, cutOff.signal)]);
    clearTimeout(grace);
  });
  await workers.startWorkflows().catch((cause: unknown) => {
    throw new StartupError(
      `Cannot work in Temporal's namespace "${temporal.namespace}" (IMAGEBUNDLE_TEMPORAL_NAMESPACE): ${messageOf(cause)}`,
      { cause },
    );
  });

  workflows.startThrough(new Client({ connection, namespace: temporal.namespace }));

  const recovery = new Recovery(jobs, readModels, workflows, log);
  const sweep = new PeriodicTask(
    'Recovery of unfinished jobs',
    SWEEP_MS,
    (signal) => recovery.sweep(signal),
    log,
  );
  const deliveryWorkers = new PeriodicTask(
    'Starting the delivery workers',
    DELIVERY_WORKERS_MS,
    async () => workers.serve(await readModels.all(destinationsModel)),
    log,
  );
  temporal.onRestart(() => {
    recovery.forget();
    sweep.wake();
  });

  const { RETENTION_DAYS: days } = settings;
  if (days !== undefined) {
    const prune = (signal: AbortSignal): Promise<void> =>
      removeOldOriginals(core, new Date(Date.now() - days * DAY_MS).toISOString(), signal);
    const retention = new PeriodicTask(
      'Removing old originals',
      pruningInterval(days * DAY_MS),
      prune,
      log,
    );
    lifetime.run((signal) => retention.run(signal));
  }

  const head = await stores.events.head();
  lifetime.run((signal) => deliveryWorkers.run(signal));
  lifetime.run((signal) => sweep.run(signal));
  lifetime.run(async (signal) => {
    for await (const batch of stores.events.subscribe(head, signal)) {
      if (batch.some(({ type }) => type.startsWith('Destination'))) deliveryWorkers.wake();
      if (batch.some(({ type }) => type === 'DestinationDeleted')) sweep.wake();
    }
  });
}
