import {
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
  type Client,
  type WorkflowStartOptions,
} from '@temporalio/client';
import type { Logger } from 'pino';
import { jobChanged, wakeDelivery, WORKFLOW_QUEUE, workflowIdOf } from '../../workflows/contract';
import type { JobRef, JobRunner } from '../application/ports';
import { call } from './call';
import { SearchAttributes } from './search-attributes';

type StartOptions = WorkflowStartOptions<(jobId: string, label: object) => Promise<string>>;

const WORKFLOW_TYPE = 'processPicture';
/** An idle worker's long poll lasts a minute. */
const POLL_GAP_MS = 90_000;

/** Starts and signals the workflows of jobs. */
export class JobWorkflows implements JobRunner {
  readonly #searchAttributes: SearchAttributes;

  constructor(
    private readonly client: Client,
    private readonly uiUrl: string | undefined,
    private readonly log: Logger,
  ) {
    this.#searchAttributes = new SearchAttributes(client, log);
  }

  urlOf(jobId: string): string | null {
    const namespace = encodeURIComponent(this.client.options.namespace);
    return this.uiUrl
      ? `${this.uiUrl}/namespaces/${namespace}/workflows/${workflowIdOf(jobId)}`
      : null;
  }

  startInBackground(job: JobRef): void {
    // Not an eager start: Temporal refuses a reset to the first task of one.
    this.#start(job, (options) =>
      this.client.workflow.start(WORKFLOW_TYPE, {
        ...options,
        workflowIdReusePolicy: 'REJECT_DUPLICATE',
      }),
    ).catch((error: unknown) => {
      if (error instanceof WorkflowExecutionAlreadyStartedError) return;
      this.log.warn({ jobId: job.id, err: error }, 'The workflow will start when Temporal answers');
    });
  }

  async wake(job: JobRef): Promise<void> {
    await this.#start(job, (options) =>
      this.client.workflow.signalWithStart(WORKFLOW_TYPE, {
        ...options,
        signal: jobChanged,
      }),
    );
  }

  async wakeIfRunning(jobId: string): Promise<void> {
    const workflow = this.client.workflow.getHandle(workflowIdOf(jobId));
    await call(this.client, () => workflow.signal(jobChanged)).catch((error: unknown) => {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    });
  }

  async wakeDelivery(jobId: string, destinationId: number): Promise<void> {
    const workflow = this.client.workflow.getHandle(workflowIdOf(jobId));
    await call(this.client, () => workflow.signal(wakeDelivery, destinationId));
  }

  async isRunning(jobId: string): Promise<boolean> {
    try {
      const { status } = await call(this.client, () =>
        this.client.workflow.getHandle(workflowIdOf(jobId)).describe(),
      );
      return status.name === 'RUNNING';
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return false;
      throw error;
    }
  }

  /** Rejects unless Temporal answers and a worker has lately asked it for work. */
  async requireWorker(): Promise<void> {
    const { pollers } = await call(this.client, () =>
      this.client.workflowService.describeTaskQueue({
        namespace: this.client.options.namespace,
        taskQueue: { name: WORKFLOW_QUEUE },
      }),
    );
    const isRecent = pollers.some(
      ({ lastAccessTime }) => Date.now() - Number(lastAccessTime?.seconds) * 1000 < POLL_GAP_MS,
    );
    if (!isRecent) throw new Error('No worker is running');
  }

  #start(job: JobRef, start: (options: StartOptions) => Promise<unknown>): Promise<void> {
    return call(this.client, () =>
      this.#searchAttributes.startWith(job, (typedSearchAttributes) =>
        start({ ...optionsFor(job), typedSearchAttributes }),
      ),
    );
  }
}

function optionsFor({ id, filename, bundleId }: JobRef): StartOptions {
  return {
    workflowId: workflowIdOf(id),
    taskQueue: WORKFLOW_QUEUE,
    // The workflow reads only the id. The rest is for the UI, whose first page shows the input.
    args: [id, { filename, bundleId }],
    memo: { filename, bundleId },
    // The UI renders Markdown, and a name stays text inside a code span.
    staticSummary: `\`${filename.replaceAll('`', "'").slice(0, 90)}\` in bundle ${bundleId}`,
  };
}
