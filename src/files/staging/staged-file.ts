import type { FileHandle } from 'node:fs/promises';
import { AppError } from '../../common/errors';
import type { DiskSpace } from '../disk-space';
import type { Batches } from './batches';
import type { RunningCheck } from './checks';

export interface FileLimits {
  maxBytes: number;
  disk: DiskSpace;
  /** Whether a large file that is not a JPEG is written too, as far as there is room for it. */
  keepsOther: boolean;
}

/** Writes one upload to its file, which only ever grows, and hands the same bytes to its check. */
export class StagedFile {
  /** The bytes that have been dealt with. */
  size = 0;
  /** From some point on, they were only counted. */
  isCutShort = false;

  constructor(
    private readonly file: FileHandle,
    private readonly check: RunningCheck,
    private readonly limits: FileLimits,
  ) {}

  /** Resolves with the error if the source broke off. Only a failure of our own rejects. */
  async append(batches: Batches): Promise<Error | undefined> {
    const { maxBytes } = this.limits;
    for await (const chunks of batches) {
      const bytes = chunks.reduce((sum, { length }) => sum + length, 0);
      if (this.size + bytes > maxBytes)
        throw new AppError('too_large', `The file is larger than the limit of ${maxBytes} bytes`);
      this.isCutShort ||= !(await this.#isToBeWritten(bytes));
      await Promise.all([this.isCutShort || this.#write(chunks, bytes), this.check.push(chunks)]);
      this.size += bytes;
    }
    return batches.failure;
  }

  async #isToBeWritten(bytes: number): Promise<boolean> {
    const { disk, keepsOther } = this.limits;
    if (this.check.interim.isLargeOther && !keepsOther) return false;
    if (await disk.fits(bytes)) return true;
    // A refusal would stall the camera's queue, and with it the pictures that do fit.
    if ((await this.check.current()).isLargeOther) return false;
    await disk.requireReserve();
    return true;
  }

  async #write(chunks: Buffer[], bytes: number): Promise<void> {
    const { bytesWritten } = await this.file.writev(chunks);
    // A disk that fills up takes a part without complaint. Writing the rest gives the error.
    if (bytesWritten < bytes)
      await this.file.writeFile(Buffer.concat(chunks).subarray(bytesWritten));
  }
}
