import { createHash } from 'node:crypto';
import type { JobEvent, Shown } from '../../src/domain/jobs/events';
import { orderOfTime, type Projection } from '../projection';

/** The last file that a gallery got under one name. */
export interface GalleryPicture extends Shown {
  galleryId: number;
  name: string;
  jobId: string;
  /** A correction keeps its picture's place. */
  firstAt: string;
  at: string;
}

export function galleryPictureId(galleryId: number, name: string): string {
  return `${galleryId}-${createHash('sha256').update(name).digest('hex').slice(0, 32)}`;
}

export const galleryPicturesModel: Projection<
  GalleryPicture,
  Extract<JobEvent, { type: 'PictureDelivered' }>
> = {
  collection: 'gallery_pictures',
  version: 1,
  events: { PictureDelivered: true },
  idOf: ({ destinationId, remotePath, shown }) =>
    shown ? galleryPictureId(destinationId, remotePath) : 'none',
  fold: (before, { shown, destinationId: galleryId, remotePath: name, jobId, at }) =>
    shown && { ...shown, galleryId, name, jobId, at, firstAt: before?.firstAt ?? at },
  index: ({ galleryId, name, firstAt }) => ({
    order: orderOfTime(firstAt, galleryPictureId(galleryId, name)),
    tags: [`gallery:${galleryId}`],
  }),
};
