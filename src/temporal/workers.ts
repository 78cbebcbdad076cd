import { join } from 'node:path';
import { Runtime, Worker, type NativeConnection, type WorkerOptions } from '@temporalio/worker';
import type { Logger } from 'pino';
import {
  deliveryQueue,
  WORKFLOW_QUEUE,
  type DeliveryActivities,
  type PreparationActivities,
} from '../../workflows/contract';
import type { Destination } from '../domain/destinations/decider';

/** Time for a transfer to end when the process stops, as one that is cut off may be sent twice. */
export const SHUTDOWN_GRACE_MS = 5000;

interface Running {
  worker: Worker;
  ended: Promise<void>;
}

export interface WorkersOptions {
  connection: NativeConnection;
  namespace: string;
  preparation: PreparationActivities;
  delivery: DeliveryActivities;
  /** A worker has stopped without being asked to. */
  onFailure: (error: unknown) => void;
}

/** Sends Temporal's own messages to our log. Call it once, before any connection is made. */
export function installTemporalRuntime(log: Logger): void {
  // Our activities log their own failures, with the job's id, so the SDK's warnings only repeat them.
  const quiet = (message: string, meta?: object): void => log.debug({ temporal: meta }, message);
  const loud = (message: string, meta?: object): void => log.error({ temporal: meta }, message);
  Runtime.install({
    logger: {
      log: (level, message, meta) => (level === 'ERROR' ? loud : quiet)(message, meta),
      trace: quiet,
      debug: quiet,
      info: quiet,
      warn: quiet,
      error: loud,
    },
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
    shutdownSignals: [],
    workerHeartbeatInterval: 0,
  });
}

/** The SDK starts a thread to time each call into workflow code. Ours awaits an activity in its one loop. */
class UntimedWorker extends Worker {
  protected static override createWorkflowCreator(
    ...[bundle, options, logger]: Parameters<typeof Worker.createWorkflowCreator>
  ): ReturnType<typeof Worker.createWorkflowCreator> {
    const untimed = Object.assign({}, options, { isolateExecutionTimeoutMs: undefined });
    return super.createWorkflowCreator(bundle, untimed, logger);
  }
}

/** The workflow worker, and a delivery worker for each destination with a slot for each of its connections. */
export class Workers {
  readonly #running = new Set<Running>();
  readonly #forDestination = new Map<number, Running & { slots: number }>();

  constructor(private readonly options: WorkersOptions) {}

  async startWorkflows(): Promise<void> {
    await this.#start({
      taskQueue: WORKFLOW_QUEUE,
      workflowBundle: { codePath: join(__dirname, '../../workflows/bundle.js') },
      activities: this.options.preparation,
      enableNonLocalActivities: false,
      maxCachedWorkflows: 200,
      maxConcurrentWorkflowTaskExecutions: 16,
      // After a crash, a task left on this worker's own queue moves on this soon.
      stickyQueueScheduleToStartTimeout: '3 seconds',
    });
  }

  /** Not to be called again until it has resolved. */
  async serve(destinations: Pick<Destination, 'id' | 'maxConnections'>[]): Promise<void> {
    const wanted = new Map(destinations.map(({ id, maxConnections }) => [id, maxConnections]));
    for (const [id, running] of this.#forDestination) {
      if (wanted.get(id) === running.slots) continue;
      this.#forDestination.delete(id);
      shutDown(running);
    }
    for (const [id, slots] of wanted) {
      if (this.#forDestination.has(id)) continue;
      const running = await this.#start({
        taskQueue: deliveryQueue(id),
        activities: this.options.delivery,
        maxConcurrentActivityTaskExecutions: slots,
        maxConcurrentActivityTaskPolls: Math.min(slots, 2),
        // A cancel reaches an activity in the answer to a heartbeat.
        maxHeartbeatThrottleInterval: '2 seconds',
      });
      this.#forDestination.set(id, { ...running, slots });
    }
  }

  async stop(): Promise<void> {
    const all = [...this.#running];
    all.forEach(shutDown);
    await Promise.all(all.map(({ ended }) => ended));
  }

  async #start(options: WorkerOptions): Promise<Running> {
    const { connection, namespace, onFailure } = this.options;
    const worker = await UntimedWorker.create({
      connection,
      namespace,
      shutdownGraceTime: SHUTDOWN_GRACE_MS,
      ...options,
    });
    const running: Running = {
      worker,
      ended: worker
        .run()
        .catch(onFailure)
        .finally(() => this.#running.delete(running)),
    };
    this.#running.add(running);
    return running;
  }
}

function shutDown({ worker }: Running): void {
  if (worker.getState() === 'RUNNING') worker.shutdown();
}
