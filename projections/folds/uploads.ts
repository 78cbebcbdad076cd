import type { JobEvent } from '../../src/domain/jobs/events';
import type { UploadEvent } from '../../src/domain/uploads/events';
import { causeOfRefusal } from '../../src/domain/uploads/refusals';
import type { UploadView } from '../../src/domain/uploads/schemas';
import { orderOfTime, type Projection } from '../projection';

export type StoredUpload = Omit<UploadView, 'uploader'>;

type Accepted = Extract<JobEvent, { type: 'UploadAccepted' }>;
type Noted = Extract<UploadEvent, { type: 'UploadNoted' }>;
type Removed = Extract<UploadEvent, { type: 'UploadFileRemoved' }>;

export const uploadsModel: Projection<StoredUpload, Accepted | Noted | Removed> = {
  collection: 'uploads',
  version: 3,
  events: { UploadAccepted: true, UploadNoted: true, UploadFileRemoved: true },
  idOf: (event) => (event.type === 'UploadAccepted' ? event.jobId : event.uploadId),
  fold(before, event) {
    if (event.type === 'UploadFileRemoved') return before?.has_file ? removed(before) : before;
    return event.type === 'UploadAccepted' ? accepted(event) : noted(event);
  },
  index: ({ id, status, user_id, bundle_id, filename, created_at }) => ({
    order: orderOfTime(created_at, id),
    tags: [
      `status:${status}`,
      `user:${user_id}`,
      ...(bundle_id === null ? [] : [`bundle:${bundle_id}`]),
      ...(status === 'accepted' ? [acceptedTag(user_id, filename)] : []),
    ],
  }),
};

/** Finds a user's accepted uploads of one name. */
export function acceptedTag(userId: number, filename: string | null): string {
  return `accepted:${userId}:${Buffer.from(filename ?? '').toString('base64url')}`;
}

function accepted({ jobId, at, upload }: Accepted): StoredUpload {
  return {
    id: jobId,
    status: 'accepted',
    reason: null,
    cause: null,
    filename: upload.filename,
    path: upload.path,
    size: upload.size,
    user_id: upload.userId,
    bundle_id: upload.bundleId,
    job_id: jobId,
    has_file: false,
    created_at: at,
  };
}

function noted(event: Noted): StoredUpload {
  return {
    id: event.uploadId,
    status: event.outcome,
    reason: event.reason,
    cause: event.outcome === 'refused' ? causeOfRefusal(event.reason) : null,
    filename: event.path?.split('/').at(-1) ?? null,
    path: event.path,
    size: event.size,
    user_id: event.userId,
    bundle_id: event.bundleId,
    job_id: null,
    has_file: event.isFileKept ?? false,
    created_at: event.at,
  };
}

function removed(upload: StoredUpload): StoredUpload {
  const reason = `${upload.reason}. Removed early, as the server's disk was nearly full`;
  return { ...upload, has_file: false, reason };
}
