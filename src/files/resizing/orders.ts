import type { ImageSize } from '../../domain/destinations/image-size';

export interface Order {
  source: string;
  size: ImageSize;
  target: string;
}

/** Empty if it went well. `code` is set for a fault of the system, and not of the picture. */
export interface Answer {
  message?: string;
  code?: string;
}
