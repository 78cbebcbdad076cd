import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import {
  Worker,
  type InjectedSinks,
  type NativeConnection,
  type WorkerOptions,
} from '@temporalio/worker';
import { WORKFLOW_QUEUE, type RunSinks } from '../../workflows/contract';
import type { Preparation } from '../application/ports';

export interface WorkersOptions {
  connection: NativeConnection;
  namespace: string;
  /** How long an activity may go on after its worker was told to stop. */
  graceMs: number;
  /** A worker has stopped without being asked to. */
  onFailure: (error: unknown) => void;
}

/** Every Temporal worker of this process. */
export class Workers {
  readonly #running = new Map<() => void, Promise<void>>();

  constructor(private readonly options: WorkersOptions) {}

  async startWorkflows(activities: Preparation, sinks: InjectedSinks<RunSinks>): Promise<void> {
    await this.start(() => ({
      taskQueue: WORKFLOW_QUEUE,
      workflowBundle: { codePath: join(__dirname, '../../workflows/bundle.js') },
      activities,
      sinks,
      enableNonLocalActivities: false,
      maxCachedWorkflows: 200,
      maxConcurrentWorkflowTaskExecutions: 16,
      // After a crash, a task left on this worker's own queue moves on this soon.
      stickyQueueScheduleToStartTimeout: '3 seconds',
    }));
  }

  /** Gives the function that retires the worker: it then takes no more work, and `retired` aborts. */
  async start(optionsOf: (retired: AbortSignal) => WorkerOptions): Promise<() => void> {
    const { connection, namespace, graceMs, onFailure } = this.options;
    const retired = new AbortController();
    setMaxListeners(0, retired.signal);
    const worker = await Worker.create({
      connection,
      namespace,
      shutdownGraceTime: graceMs,
      ...optionsOf(retired.signal),
    });
    const retire = (): void => {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      retired.abort();
    };
    this.#running.set(
      retire,
      worker
        .run()
        .catch(onFailure)
        .finally(() => this.#running.delete(retire)),
    );
    return retire;
  }

  async stop(): Promise<void> {
    for (const retire of this.#running.keys()) retire();
    await Promise.all(this.#running.values());
  }
}
