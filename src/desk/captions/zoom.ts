/** How a picture lies in its frame. `x` and `y` place its corner, in shares of the frame's size. */
export interface Zoom {
  scale: number;
  x: number;
  y: number;
}

export interface Point {
  x: number;
  y: number;
}

export const FITTED: Zoom = { scale: 1, x: 0, y: 0 };
export const MIDDLE: Point = { x: 0.5, y: 0.5 };
const MOST_SCALE = 16;

const within = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

/** It cannot be pushed out of its frame. */
export function moved({ scale, x, y }: Zoom, by: Point): Zoom {
  return { scale, x: within(x + by.x, 1 - scale, 0), y: within(y + by.y, 1 - scale, 0) };
}

/** What is at `around` stays there. */
export function scaled(zoom: Zoom, factor: number, around: Point): Zoom {
  const scale = within(zoom.scale * factor, 1, MOST_SCALE);
  const growth = scale / zoom.scale - 1;
  return moved(
    { ...zoom, scale },
    { x: (zoom.x - around.x) * growth, y: (zoom.y - around.y) * growth },
  );
}
