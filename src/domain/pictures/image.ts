import { createHash } from 'node:crypto';
import type { Job } from '../jobs/job';
import type { Person } from '../users/actor';

/** A bundle's uploads with equal image data share a stream, where they find each other. */
export type ImageEvent = { at: string } & (
  | {
      type: 'VersionUploaded';
      /** Not `jobId`: this is no event of that job's own. */
      versionId: string;
      filename: string;
      sha256: string;
    }
  | { type: 'ImageWithdrawn'; user: Person; reason: string | null }
  | { type: 'ImageRestored'; user: Person }
);

export type ImageKey = Pick<Job, 'bundleId' | 'imageDigest'>;

export interface Withdrawal {
  at: string;
  user: Person;
  reason: string | null;
}

/** One image in one bundle, under any name. */
export interface Image {
  jobIds: readonly string[];
  withdrawal: Withdrawal | null;
  restoredBy?: Person;
}

export const UNKNOWN_IMAGE: Image = { jobIds: [], withdrawal: null };

export function evolveImage(image: Image, event: ImageEvent): Image {
  switch (event.type) {
    case 'VersionUploaded':
      return { ...image, jobIds: [...image.jobIds, event.versionId] };
    case 'ImageWithdrawn':
      return { ...image, withdrawal: { at: event.at, user: event.user, reason: event.reason } };
    case 'ImageRestored':
      return { ...image, withdrawal: null, restoredBy: event.user };
  }
}

export function registerUpload(
  image: Image,
  { id, filename, sha256 }: Pick<Job, 'id' | 'filename' | 'sha256'>,
  at: string,
): ImageEvent[] {
  if (image.jobIds.includes(id)) return [];
  return [{ type: 'VersionUploaded', at, versionId: id, filename, sha256 }];
}

export function withdraw(
  image: Image,
  user: Person,
  reason: string | null,
  at: string,
): ImageEvent[] {
  return image.withdrawal ? [] : [{ type: 'ImageWithdrawn', at, user, reason }];
}

export function restore(image: Image, user: Person, at: string): ImageEvent[] {
  return image.withdrawal ? [{ type: 'ImageRestored', at, user }] : [];
}

/** One name, however the camera or the computer spells its accents. */
export function nameOf({ filename }: Pick<Job, 'filename'>): string {
  return filename.normalize('NFC');
}

/** Follows from the upload alone, so every job has one, however old. */
export function pictureIdOf(job: ImageKey & Pick<Job, 'filename'>): string {
  const identity = JSON.stringify([job.bundleId, job.imageDigest, nameOf(job)]);
  return createHash('sha256').update(identity).digest('hex').slice(0, 24);
}
