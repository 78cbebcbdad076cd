import { z } from 'zod';
import { hasJpegName } from '../bundles/folders';
import { oneLine } from '../../common/inputs';

/** The name of a picture that comes by HTTP. */
export const jpegName = oneLine(z.string())
  .refine(
    (name) => !name.includes('/') && Buffer.byteLength(name) <= 255,
    'must be a file name alone, of at most 255 bytes',
  )
  .refine((name) => hasJpegName(`/${name}`), 'must end in .jpg, .jpeg or .jpe');
