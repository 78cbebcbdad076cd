import { readFile } from 'node:fs/promises';
import sharp, { type Sharp } from 'sharp';
import { messageOf } from '../../common/errors';
import {
  isConvertedTo,
  LOWEST_QUALITY,
  MOST_PIXELS,
  USUAL_QUALITY,
  type ImageSize,
} from '../../domain/destinations/image-size';
import { appearanceOf } from '../../jpeg/appearance';
import { adobeRgbProfile, iccProfileIn, iccSegments, isIccSegment } from '../../jpeg/icc';
import { readHeader } from '../../jpeg/read-header';
import { serializeHeader } from '../../jpeg/segments';
import { uprightWithin } from './orientation';

sharp.concurrency(1);
sharp.cache(false);

/** libjpeg says these of files that are odd, and whole. */
const HARMLESS =
  /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF|Unknown Adobe color/i;
const SMALLEST_EDGE = 16;
/** Larger pixels are decoded again for each try, and not kept in memory. */
const MOST_KEPT_PIXELS = 50_000_000;

type Encoder = (quality: number, longEdge: number) => Promise<Buffer>;

/** Upright pixels as a JPEG that has a colour profile and no other metadata. `max_bytes` is for that file. */
export async function encode(path: string, size: ImageSize): Promise<Buffer> {
  const header = await readHeader(path);
  const picture = appearanceOf(header.segments);
  const isConverted = isConvertedTo(size, picture);
  const profile = picture.colors === 'adobe' ? adobeRgbProfile() : iccProfileIn(header.segments);
  // sharp converts only from a profile that is in the file.
  const source =
    isConverted && profile && picture.colors === 'adobe'
      ? Buffer.concat([
          serializeHeader([
            ...iccSegments(profile),
            ...header.segments.filter((each) => !isIccSegment(each)),
          ]),
          (await readFile(path)).subarray(header.end),
        ])
      : path;
  const lead = serializeHeader(
    iccSegments(
      (isConverted || (size.color === 'srgb' && !picture.isGrey && !profile)
        ? await srgbProfile()
        : profile) ?? Buffer.alloc(0),
    ),
  );
  const longEdge = Math.min(size.long_edge ?? Infinity, Math.max(picture.width, picture.height));

  async function attempt(failOn: 'warning' | 'error'): Promise<Buffer> {
    const decoded = () =>
      uprightWithin(
        sharp(source, { failOn, ignoreIcc: !isConverted, limitInputPixels: MOST_PIXELS }),
        picture.orientation,
        longEdge,
      );
    const isKept = size.max_bytes !== undefined && longEdge ** 2 <= MOST_KEPT_PIXELS;
    const raw = isKept ? await decoded().raw().toBuffer({ resolveWithObject: true }) : undefined;
    const pixels = (): Sharp => (raw ? sharp(raw.data, { raw: raw.info }) : decoded());
    return within(size, longEdge, async (quality, edge) => {
      const image = edge < longEdge ? pixels().resize(edge, edge, { fit: 'inside' }) : pixels();
      const jpeg = await image
        .toColourspace(picture.isGrey && !isConverted ? 'b-w' : 'srgb')
        .jpeg({ quality })
        .toBuffer();
      return Buffer.concat([lead, jpeg.subarray(2)]);
    });
  }
  return attempt('warning').catch((error: unknown) => {
    if (HARMLESS.test(messageOf(error))) return attempt('error');
    throw error;
  });
}

/** The best quality that fits, down to the lowest, and then the largest size. */
async function within(
  { max_bytes: most = Infinity, quality: wanted = USUAL_QUALITY }: ImageSize,
  longEdge: number,
  encoder: Encoder,
): Promise<Buffer> {
  const first = await encoder(wanted, longEdge);
  if (first.length <= most) return first;
  const lowest = Math.min(wanted, LOWEST_QUALITY);
  let best = lowest < wanted ? await encoder(lowest, longEdge) : first;
  for (let [fits, fails] = [lowest, wanted]; best.length <= most && fails - fits > 2;) {
    const quality = Math.floor((fits + fails) / 2);
    const jpeg = await encoder(quality, longEdge);
    if (jpeg.length <= most) [fits, best] = [quality, jpeg];
    else fails = quality;
  }
  for (let edge = longEdge; best.length > most; best = await encoder(lowest, edge)) {
    if (edge <= SMALLEST_EDGE)
      throw new Error('its metadata and colour profile leave no room for it within max_bytes');
    edge = Math.max(Math.floor(edge * Math.sqrt(most / best.length) * 0.97), SMALLEST_EDGE);
  }
  return best;
}

async function srgbProfile(): Promise<Buffer | undefined> {
  const dot = sharp({ create: { width: 1, height: 1, channels: 3, background: 'white' } });
  return (await sharp(await dot.withIccProfile('srgb').jpeg().toBuffer()).metadata()).icc;
}
