import type { JobEvent } from '../../src/domain/jobs/events';
import type { UploadEvent } from '../../src/domain/uploads/events';
import type { UploadView } from '../../src/domain/uploads/schemas';
import { orderOfTime, type Projection } from '../projection';

type Accepted = Extract<JobEvent, { type: 'UploadAccepted' }>;

export const uploadsModel: Projection<UploadView, Accepted | UploadEvent> = {
  collection: 'uploads',
  version: 1,
  events: { UploadAccepted: true, UploadNoted: true },
  idOf: (event) => (event.type === 'UploadAccepted' ? event.jobId : event.uploadId),
  fold: (_before, event) => (event.type === 'UploadAccepted' ? accepted(event) : noted(event)),
  index: ({ id, status, user_id, bundle_id, created_at }) => ({
    order: orderOfTime(created_at, id),
    tags: [
      `status:${status}`,
      `user:${user_id}`,
      ...(bundle_id === null ? [] : [`bundle:${bundle_id}`]),
    ],
  }),
};

function accepted({ jobId, at, upload }: Accepted): UploadView {
  return {
    id: jobId,
    status: 'accepted',
    reason: null,
    filename: upload.filename,
    path: upload.path,
    size: upload.size,
    user_id: upload.userId,
    bundle_id: upload.bundleId,
    job_id: jobId,
    created_at: at,
  };
}

function noted(event: UploadEvent): UploadView {
  return {
    id: event.uploadId,
    status: event.outcome,
    reason: event.reason,
    filename: event.path?.split('/').at(-1) ?? null,
    path: event.path,
    size: event.size,
    user_id: event.userId,
    bundle_id: event.bundleId,
    job_id: null,
    created_at: event.at,
  };
}
