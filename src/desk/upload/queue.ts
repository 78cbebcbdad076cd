import type { Api } from '../api/client';
import { issuesOf } from '../api/problem';
import { TaskLimit } from '../api/task-limit';
import type { Job } from '../api/types';
import { Store } from '../store';
import { fileSize } from '../words/format';

export interface Transfer {
  id: number;
  file: File;
  bundleId: number;
  /** From 0 to 1. */
  progress: number;
  jobId?: string;
  error?: string;
}

export const isRunning = ({ jobId, error }: Transfer): boolean =>
  jobId === undefined && error === undefined;

/** Uploads carry on while the user looks at other pages. */
export class UploadQueue {
  readonly transfers = new Store<Transfer[]>([]);
  readonly #limit = new TaskLimit(2);
  #nextId = 1;

  constructor(private readonly api: Api) {}

  add(files: File[], bundleId: number, mostBytes = Infinity): void {
    const added = files.map((file): Transfer => {
      const error =
        file.size > mostBytes ? `A picture may be at most ${fileSize(mostBytes)}` : undefined;
      return { id: this.#nextId++, file, bundleId, progress: 0, error };
    });
    this.transfers.set([...added, ...this.transfers.get()]);
    for (const transfer of added.filter(isRunning)) this.send(transfer);
  }

  send({ id, file, bundleId }: Transfer): void {
    this.#update(id, { progress: 0, error: undefined });
    const path = `/api/bundles/${bundleId}/uploads?filename=${encodeURIComponent(file.name)}`;
    void this.#limit.run(async () => {
      if (!this.transfers.get().some((each) => each.id === id)) return;
      try {
        const job = await this.api.upload<Job>(path, file, (progress) =>
          this.#update(id, { progress }),
        );
        this.#update(id, { jobId: job.id });
      } catch (error) {
        const aboutName = issuesOf(error).find((issue) => issue.path === 'filename');
        this.#update(id, {
          error: aboutName ? `The file name ${aboutName.message}` : (error as Error).message,
        });
      }
    });
  }

  isBusy(): boolean {
    return this.transfers.get().some(isRunning);
  }

  /** What has not begun must not go out under the next user's session. */
  abandon(): void {
    this.transfers.set([]);
  }

  #update(id: number, changes: Partial<Transfer>): void {
    this.transfers.set(
      this.transfers.get().map((each) => (each.id === id ? { ...each, ...changes } : each)),
    );
  }
}
