import { z } from 'zod';
import { closedObject } from '../../common/schema';
import type { Appearance } from '../../jpeg/appearance';

export const MOST_PIXELS = 300_000_000;
export const USUAL_QUALITY = 90;
/** To meet `max_bytes` the quality goes down to this, and then the size. */
export const LOWEST_QUALITY = 60;

export const imageSizeSchema = closedObject({
  long_edge: z
    .int()
    .min(16)
    .max(65_500)
    .meta({ description: 'In pixels. A picture is never enlarged.' }),
  max_bytes: z
    .int()
    .min(10_000)
    .max(2 ** 31 - 1)
    .meta({
      description: 'Of the whole file. The quality goes down to 60 first, and then the size.',
    }),
  quality: z
    .int()
    .min(1)
    .max(100)
    .meta({ description: 'For a picture that is encoded again. 90 unless given.' }),
  color: z.enum(['keep', 'srgb']).meta({ description: '`keep` unless given.' }),
})
  .partial()
  .meta({ id: 'ImageSize' });

export type ImageSize = z.infer<typeof imageSizeSchema>;

export interface Dimensions {
  width: number;
  height: number;
}

/** The same for settings that make the same pixels. Empty for those that leave every picture as it is. */
export function sizeKeyOf(size: ImageSize | null): string {
  const { long_edge, max_bytes, quality, color } = size ?? {};
  return [
    long_edge && `${long_edge}px`,
    max_bytes && `${max_bytes}b`,
    quality && `q${quality}`,
    color === 'srgb' && color,
  ]
    .filter(Boolean)
    .join('-');
}

export function fitted({ width, height }: Dimensions, longEdge = Infinity): Dimensions {
  const scale = Math.min(longEdge / Math.max(width, height), 1);
  return {
    width: Math.max(Math.round(width * scale), 1),
    height: Math.max(Math.round(height * scale), 1),
  };
}

/** One that fits goes as it is. A quality with no limit beside it is for every picture. */
export function needsEncoding(size: ImageSize, picture: Appearance, bytes: number): boolean {
  const { long_edge = Infinity, max_bytes = Infinity, quality, color } = size;
  return (
    Math.max(picture.width, picture.height) > long_edge ||
    bytes > max_bytes ||
    (color === 'srgb' && picture.colors !== 'srgb') ||
    (quality !== undefined && sizeKeyOf(size) === sizeKeyOf({ quality }))
  );
}

export function sizeProblem({ width, height }: Dimensions): string | undefined {
  if (width * height === 0) return 'it does not say how large it is';
  return width * height > MOST_PIXELS
    ? `it has ${Math.ceil((width * height) / 1e6)} megapixels, and the limit is ${MOST_PIXELS / 1e6}`
    : undefined;
}

export function lossWarnings({ hasGainMap, hasSignature }: Appearance): string[] {
  return [
    ...(hasGainMap ? ['A resized copy has no HDR gain map.'] : []),
    ...(hasSignature ? ['A resized copy has no Content Credentials (C2PA) signature.'] : []),
  ];
}

/** CMYK always is, as few who want a smaller file can show it. */
export function isConvertedTo({ color }: ImageSize, { colors }: Appearance): boolean {
  return colors === 'cmyk' || (color === 'srgb' && colors !== 'srgb');
}
