import { posix } from 'node:path';
import { z } from 'zod';
import { oneLine } from '../../common/inputs';

function isJpegName(name: string): boolean {
  // macOS writes a file's Finder attributes beside it, as `._NAME`.
  return /\.jp(?:e?g|e)$/i.test(name) && !name.startsWith('._');
}

/** Not `.in.NAME`, lftp's temporary name, which no agency should get. */
export function hasJpegName(path: string): boolean {
  const name = posix.basename(path);
  return isJpegName(name) && !name.startsWith('.in.');
}

/** Also under the temporary name that some clients upload to. */
export function mayBePicture(path: string): boolean {
  return isJpegName(posix.basename(path)) || /\.jpe?g\W[^/]*$|\.(?:tmp|part|filepart)$/i.test(path);
}

/** The name of a picture that comes by HTTP. */
export const jpegName = oneLine(z.string())
  .refine(
    (name) => !name.includes('/') && Buffer.byteLength(name) <= 255,
    'must be a file name alone, of at most 255 bytes',
  )
  .refine(isJpegName, 'must end in .jpg, .jpeg or .jpe');
