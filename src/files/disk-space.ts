import { statfs } from 'node:fs/promises';
import { AppError, systemCodeOf } from '../common/errors';

/** Over all running uploads together, so that many at once cannot eat the reserve unseen. */
const MOST_UNCHECKED_BYTES = 16 * 1024 * 1024;

/** Keeps a reserve free on the data folder's disk, which lets the stores and jobs go on writing. */
export class DiskSpace {
  #bytesToNextCheck = 0;
  #removeSomething = (): Promise<boolean> => Promise.resolve(false);

  constructor(
    private readonly folder: string,
    private readonly reserveBytes: number,
  ) {}

  /** `removeSomething` is called until there is room, or it says that nothing is left to remove. */
  whenLow(removeSomething: () => Promise<boolean>): void {
    this.#removeSomething = removeSomething;
  }

  /** Rejects with `disk_full`. */
  async requireReserve(): Promise<void> {
    const room = await this.#roomFor(0);
    if (room >= 0) return;
    const { reserveBytes } = this;
    throw new AppError('disk_full', "The server's disk is nearly full; send it again later", {
      cause: new Error(
        `${room + reserveBytes} bytes are free; IMAGEBUNDLE_MIN_FREE_BYTES is ${reserveBytes}`,
      ),
    });
  }

  /** Counts bytes that are about to be written, and says whether they leave the reserve whole. */
  async fits(bytes: number): Promise<boolean> {
    const isDue = bytes >= this.#bytesToNextCheck;
    if (isDue && (await this.#roomFor(bytes)) < bytes) return false;
    this.#bytesToNextCheck -= bytes;
    return true;
  }

  /** The bytes that are free above the reserve. */
  async room(): Promise<number> {
    const { bavail, bsize } = await statfs(this.folder);
    return bavail * bsize - this.reserveBytes;
  }

  async #roomFor(bytes: number): Promise<number> {
    for (;;) {
      const room = await this.room();
      this.#bytesToNextCheck = Math.min(room / 2, MOST_UNCHECKED_BYTES);
      if (room >= bytes || !(await this.#removeSomething())) return room;
    }
  }
}

/** Turns the system's out-of-space errors into `disk_full`, and returns any other as it is. */
export function explainFullDisk(error: unknown): unknown {
  const code = systemCodeOf(error);
  return code === 'ENOSPC' || code === 'EDQUOT'
    ? new AppError('disk_full', "The server's disk is full; send it again later", { cause: error })
    : error;
}
