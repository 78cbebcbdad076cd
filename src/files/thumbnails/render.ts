import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { embeddedPreviews } from '../../jpeg/mpf';
import { readHeader } from '../../jpeg/read-header';
import { uprightWithin } from '../resizing/orientation';

/** One core stays free for deliveries, and libvips keeps no decoded picture around. */
sharp.concurrency(1);
sharp.cache(false);

const MAX_PREVIEW_BYTES = 8 * 1024 * 1024;
const SHAPE_TOLERANCE = 0.02;

/** An upright sRGB JPEG without metadata, at most `pixels` on its long side. */
export async function renderThumbnail(path: string, pixels: number): Promise<Buffer> {
  const { width, height, orientation = 1 } = await sharp(path, { failOn: 'none' }).metadata();
  // A preview is stored as the main image is, but seldom says so itself.
  const render = (source: string | Buffer, failOn: 'none' | 'warning'): Promise<Buffer> =>
    uprightWithin(sharp(source, { failOn }), orientation, pixels)
      .timeout({ seconds: 30 })
      .jpeg({ quality: 78 })
      .toBuffer();

  for (const { start, size } of embeddedPreviews(await readHeader(path))) {
    if (size > MAX_PREVIEW_BYTES) continue;
    try {
      const preview = await buffer(createReadStream(path, { start, end: start + size - 1 }));
      const own = await sharp(preview).metadata();
      // Another shape means black bars, or a crop made after the preview.
      const hasSameShape =
        Math.abs((own.width / own.height) * (height / width) - 1) < SHAPE_TOLERANCE;
      if (hasSameShape && Math.max(own.width, own.height) >= pixels)
        return await render(preview, 'warning');
    } catch {
      // Editors leave the index behind when they drop the preview, so the main image must do.
    }
  }
  return render(path, 'none');
}
