import { statfs } from 'node:fs/promises';
import { AppError } from '../common/errors';

/** The bytes above the reserve, which lets the stores and jobs go on writing. Rejects with `disk_full`. */
export async function requireFreeSpace(folder: string, minFreeBytes: number): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  const free = bavail * bsize;
  if (free < minFreeBytes) {
    throw new AppError('disk_full', "The server's disk is nearly full; send it again later", {
      cause: new Error(`${free} bytes are free; IMAGEBUNDLE_MIN_FREE_BYTES is ${minFreeBytes}`),
    });
  }
  return free - minFreeBytes;
}
