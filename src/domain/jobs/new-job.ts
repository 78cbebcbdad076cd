import { NO_CAPTIONING } from '../captions/captioning';
import type { JobEvent } from './events';
import type { Job } from './job';

export type FirstEvent = Extract<JobEvent, { type: 'UploadAccepted' | 'EditAccepted' }>;

export function newJob(event: FirstEvent): Job {
  const edit = event.type === 'EditAccepted' ? event.edit : undefined;
  return {
    ...event.upload,
    id: event.jobId,
    originalId: edit?.originalId ?? event.jobId,
    version: edit?.version ?? event.upload.sha256,
    edits: edit?.edits ?? {},
    editedBy: event.type === 'EditAccepted' ? event.user.username : null,
    editWarnings: edit?.warnings ?? [],
    captioning: NO_CAPTIONING,
    memo: edit?.memo ?? null,
    inReview: false,
    wasInReview: edit?.wasInReview ?? false,
    released: false,
    createdAt: event.at,
    completedAt: null,
    statusSince: event.at,
    reading: null,
    readOptions: null,
    isReadingStale: false,
    routed: false,
    error: null,
    warnings: [],
    distributions: [],
    resend: [],
    added: [],
    cancelledAhead: edit?.cancelled ?? [],
    cancelledUnrouted: false,
    wasStopped: false,
    nearMisses: [],
    replacedBy: null,
    withdrawn: false,
    dismissed: [],
    originalRemoved: false,
    wakes: 0,
    workflowEnded: false,
  };
}
