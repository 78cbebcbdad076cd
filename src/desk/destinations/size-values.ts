import { blame } from '../api/problem';
import type { Destination } from '../api/types';
import { numeric } from './login-values';

type Size = NonNullable<Destination['image']>;

export interface SizeValues {
  longEdge: string;
  megabytes: string;
  quality: string;
  isSrgb: boolean;
}

export function sizeValuesOf(size: Size | null | undefined): SizeValues {
  return {
    longEdge: String(size?.long_edge ?? ''),
    megabytes: size?.max_bytes ? String(size.max_bytes / 1e6) : '',
    quality: String(size?.quality ?? ''),
    isSrgb: size?.color === 'srgb',
  };
}

/** Many phones have only a comma on their keys for numbers. */
export const decimal = (text: string): ReturnType<typeof numeric> =>
  numeric(text.trim().replace(/,(?!\d{3}$)/, '.'));

/** The API would name its limits in bytes. */
function bytesOf(megabytes: string): number {
  const number = Number(decimal(megabytes));
  if (number >= 0.01 && number <= 2000) return Math.round(number * 1e6);
  throw blame('image.max_bytes', new Error('Give a number from 0.01 to 2000'));
}

/** Null for the original. */
export function sizeRequestFrom(values: SizeValues): object | null {
  const { longEdge, megabytes, quality, isSrgb } = values;
  const size = {
    // As an agency's guidelines write it: "2,048 px".
    ...(longEdge.trim() && { long_edge: numeric(longEdge.replace(/[\s,]|px/g, '')) }),
    ...(megabytes.trim() && { max_bytes: bytesOf(megabytes) }),
    ...(quality.trim() && { quality: numeric(quality) }),
    ...(isSrgb && { color: 'srgb' }),
  };
  return Object.keys(size).length > 0 ? size : null;
}
