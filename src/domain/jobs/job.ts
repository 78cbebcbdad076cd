import type { Captioning } from '../captions/captioning';
import type { Edits } from '../captions/edits';
import type { Reading, ReadOptions } from '../fields/types';
import type { Memo } from '../memos/memo';
import type { Distribution } from './distribution';
import type { Upload } from './events';

export interface Job extends Upload {
  id: string;
  /** The job whose upload it has: itself, unless it is an edit. */
  originalId: string;
  /** The same for jobs with the same bytes and edits. */
  version: string;
  edits: Edits;
  editedBy: string | null;
  editWarnings: string[];
  captioning: Captioning;
  memo: Memo | null;
  inReview: boolean;
  /** It has been, or is the edit of a job that has. Only a release then lets it go. */
  wasInReview: boolean;
  released: boolean;
  createdAt: string;
  completedAt: string | null;
  /** When it got the status that it has. */
  statusSince: string;
  reading: Reading | null;
  readOptions: ReadOptions | null;
  /** A retry or a send reads the file again. */
  isReadingStale: boolean;
  routed: boolean;
  /** Why the job could not be routed. */
  error: string | null;
  warnings: string[];
  distributions: Distribution[];
  /** The destinations that the retry under way is to send another copy to. */
  resend: number[];
  /** The destinations that it was added to beside the rules' choice. */
  added: number[];
  /** The destinations that were cancelled while it was being routed. */
  cancelledAhead: number[];
  cancelledUnrouted: boolean;
  /** All of it was cancelled, and nobody has asked for any of it since. */
  wasStopped: boolean;
  nearMisses: number[];
  /** The picture's current job, unless this is it. */
  replacedBy: string | null;
  withdrawn: boolean;
  /** The keys of its troubles that somebody has seen and accepts. */
  dismissed: string[];
  originalRemoved: boolean;
  /** Counts the changes from outside the workflow, each of which it must be told of. */
  wakes: number;
  /** Until this is set, the job is owed a running workflow. */
  workflowEnded: boolean;
}

export function distributionOf(job: Job, destinationId: number): Distribution | undefined {
  return job.distributions.find((distribution) => distribution.destinationId === destinationId);
}

/** After a retry, the routing and the copy on record are about to be replaced, and must not be used. */
export function isBeingPrepared(job: Job, distribution?: Distribution): boolean {
  return (!job.routed && job.error === null) || distribution?.sends === null;
}

/** False while a routing is still to come, at once or after a release. */
export function hasRoutes({ routed, inReview }: Job): boolean {
  return routed && !inReview;
}
