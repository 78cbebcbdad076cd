import type { Readable } from 'node:stream';
import type { Staging } from '../../files/staging/staging';
import { UploadRefusal, type StagedPicture } from '../../files/staging/upload-check';

/** Stages pictures that come by HTTP, with the same checks as those that come by FTP. */
export class HttpBodies {
  constructor(private readonly staging: Staging) {}

  /** Whatever a crash leaves here is cleared away. */
  get scratchFolder(): string {
    return this.staging.folder;
  }

  /** The staged file lasts only while `use` runs. */
  async withPicture<Result>(
    body: Readable,
    use: (picture: StagedPicture) => Promise<Result>,
    onReceived?: (size: number) => void,
  ): Promise<Result> {
    const { path, size, outcome } = await this.staging.receive(body);
    onReceived?.(size);
    try {
      if (outcome instanceof UploadRefusal) throw outcome;
      return await use(outcome);
    } finally {
      await this.staging.discard(path);
    }
  }
}
