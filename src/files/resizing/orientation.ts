import type { Sharp } from 'sharp';

/** What each EXIF orientation needs: a mirror, then a clockwise turn. */
const UPRIGHT: Record<number, [mirror: boolean, degrees: number]> = {
  2: [true, 0],
  3: [false, 180],
  4: [true, 180],
  5: [true, 270],
  6: [false, 90],
  7: [true, 90],
  8: [false, 270],
};

/** Upright, and with a long side of at most `pixels`. The turn comes second, when there is less to turn. */
export function uprightWithin(image: Sharp, orientation: number, pixels: number): Sharp {
  const [mirror, degrees] = UPRIGHT[orientation] ?? [false, 0];
  return image
    .resize(pixels, pixels, { fit: 'inside', withoutEnlargement: true })
    .flop(mirror)
    .rotate(degrees);
}
