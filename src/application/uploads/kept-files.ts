import type { Logger } from 'pino';
import { now, timeOfId } from '../../common/time';
import type { OtherFiles } from '../../files/other-files';
import type { Streams } from '../log/streams';

/** Ends the keeping of files that made no job. */
export class KeptFiles {
  #removing: Promise<boolean> | undefined;

  constructor(private readonly deps: { otherFiles: OtherFiles; streams: Streams; log: Logger }) {}

  async removeOlderThan(cutoffMs: number, signal: AbortSignal): Promise<void> {
    const { otherFiles } = this.deps;
    for (const id of await otherFiles.ids()) {
      if (signal.aborted || timeOfId(id) >= cutoffMs) return;
      await otherFiles.remove(id);
    }
  }

  /** False if none is left. Uploads that run short together share a removal, and then look again. */
  removeOldest(): Promise<boolean> {
    return (this.#removing ??= this.#removeOldest().finally(() => (this.#removing = undefined)));
  }

  async #removeOldest(): Promise<boolean> {
    const { otherFiles, streams, log } = this.deps;
    const [uploadId] = await otherFiles.ids();
    if (!uploadId) return false;
    // The file first, as on a disk that is quite full the event needs its room.
    await otherFiles.remove(uploadId);
    log.warn({ uploadId }, 'The disk is nearly full, so a kept file was removed early');
    await streams.uploads
      .execute(uploadId, () => [{ type: 'UploadFileRemoved', at: now(), uploadId }])
      .catch((error: unknown) => log.warn({ err: error, uploadId }, 'Could not note a removal'));
    return true;
  }
}
