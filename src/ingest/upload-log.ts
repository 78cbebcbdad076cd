import { posix } from 'node:path';
import type { IngestServices, UploadOrigin } from '../application/ports';
import { folderOfBundle } from '../domain/bundles/folders';
import type { StagedPicture } from '../files/staging/upload-check';
import { explain, rethrowServerSide } from './failures';

/** Records what one session's uploads and commands lead to. */
export class UploadLog {
  readonly #noted = new WeakSet<object>();
  #lastRefusal: string | undefined;

  constructor(
    private readonly services: IngestServices,
    private readonly userId: number,
    private readonly address: string,
  ) {}

  /** Makes the job, and gives words for the client. */
  async accept(path: string, bundleId: number, picture: StagedPicture): Promise<string> {
    await this.services
      .accept(this.#originOf(path), bundleId, posix.basename(path), picture)
      .catch(rethrowServerSide);
    this.#lastRefusal = undefined;
    return `Accepted for ${folderOfBundle(bundleId)}`;
  }

  /** With a `file`, that is kept, and this gives its id. */
  note(
    path: string | null,
    entry: {
      outcome: 'ignored' | 'refused';
      reason: string;
      size: number;
      file?: string;
      memo?: string;
    },
  ): Promise<string | undefined> {
    return this.services.note({ ...this.#originOf(path), ...entry }).catch(rethrowServerSide);
  }

  /** For a refusal that has an entry already. */
  markNoted<Failure extends object>(error: Failure): Failure {
    this.#noted.add(error);
    return error;
  }

  /** Notes each error once, however many steps it passes through. Never rejects. */
  async refused(path: string | null, error: unknown, size = 0): Promise<void> {
    if (typeof error === 'object' && error !== null) {
      if (this.#noted.has(error)) return;
      this.markNoted(error);
    }
    await this.note(path, { outcome: 'refused', reason: explain(error).message, size });
  }

  /** For a step on the way to an upload. Clients try CWD, MKD and CWD again, which is one entry. */
  async refusedStep(path: string | null, error: unknown): Promise<void> {
    const refusal = JSON.stringify([path, explain(error).message]);
    if (refusal !== this.#lastRefusal) await this.refused(path, error);
    this.#lastRefusal = refusal;
  }

  #originOf<Path>(path: Path): Omit<UploadOrigin, 'path'> & { path: Path } {
    return { userId: this.userId, path, address: this.address };
  }
}
