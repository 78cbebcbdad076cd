import { keptIn, withFields, type EditedFields, type Edits } from '../captions/edits';
import type { Metadata } from '../fields/types';
import { requireOriginal } from '../jobs/decider';
import { isThere } from '../jobs/distribution';
import type { JobEvent } from '../jobs/events';
import type { Job } from '../jobs/job';
import type { Person } from '../users/actor';
import { isSameVersion, pictureOf, type Picture } from './picture';

/** The job whose edits an upload takes over: for bytes that have come before, one that had them. */
export function predecessorOf(picture: Picture, job: Job): Job | undefined {
  if (job.reading || job.editedBy !== null) return undefined;
  // One that has not been read has not got its own edits yet.
  const earlier = picture.uploads
    .slice(
      0,
      picture.uploads.findIndex(({ id }) => id === job.id),
    )
    .filter((each) => each.reading ?? each.editedBy);
  const [first] = earlier;
  if (!first) return undefined;
  const { current } = pictureOf(first, { ...picture, jobs: earlier });
  return [...earlier, current].findLast(({ sha256 }) => sha256 === job.sha256) ?? current;
}

/** A job's edits and version, once it has taken over what it keeps. `original` is its upload as it came. */
export function editsOf(
  job: Job,
  predecessor: Job | undefined,
  original: Metadata,
): Pick<Job, 'edits' | 'version'> {
  if (!predecessor) return { edits: job.edits, version: job.version };
  if (predecessor.sha256 === job.sha256)
    return { edits: predecessor.edits, version: predecessor.version };
  return { edits: keptIn(predecessor.edits, original), version: job.sha256 };
}

export function keepEdits(job: Job, kept: Pick<Job, 'edits' | 'version'>, at: string): JobEvent[] {
  const isNews =
    kept.version !== job.version || Object.keys(kept.edits).length > Object.keys(job.edits).length;
  return isNews ? [{ type: 'EditsKept', at, jobId: job.id, ...kept }] : [];
}

/** Once a picture has been released, its later versions need no review. Nor does one that went without. */
export function needsReview({ versions }: Picture, job: Job): boolean {
  const own = versions.findIndex((version) => version.some(({ id }) => id === job.id));
  const soFar = versions.slice(0, own + 1).flat();
  const same = soFar.filter((each) => isSameVersion(each, job));
  if (soFar.some(({ released }) => released)) return false;
  if (same.some(({ distributions }) => distributions.length > 0)) return false;
  return job.captioning.meetsReview === true || same.some(({ wasInReview }) => wasInReview);
}

export interface EditOrder {
  jobId: string;
  user: Person;
  fields: EditedFields;
  warnings: string[];
  release: boolean;
  /** The edited job's own, and its fields as uploaded and as they stand. */
  earlier: { edits: Edits; version: string; original: Metadata; metadata: Metadata };
}

/** The first events of the job that an edit of `job` makes. */
export function acceptEdit(job: Job, order: EditOrder, now: string): JobEvent[] {
  requireOriginal(job);
  const { jobId, user, fields, warnings, earlier } = order;
  // The newest version must also look it, whatever another machine's clock said.
  const at = now > job.createdAt ? now : new Date(Date.parse(job.createdAt) + 1).toISOString();
  const { bundleId, userId, uploader, filename, path, address, size, sha256, imageDigest } = job;
  const upload = {
    bundleId,
    userId,
    uploader,
    filename,
    path,
    address,
    size,
    sha256,
    imageDigest,
    isAlwaysNew: false,
  };
  // What the arrival transforms give may have changed since an agency got the picture.
  const changesNothing = Object.entries(fields).every(([field, value]) =>
    [
      earlier.metadata[field],
      (earlier.edits[field] ?? { value: earlier.original[field] }).value,
    ].every((each) => JSON.stringify(each ?? null) === JSON.stringify(value)),
  );
  const edit = {
    of: job.id,
    originalId: job.originalId,
    version: changesNothing ? earlier.version : jobId,
    fields,
    edits: withFields(earlier.edits, fields, earlier.original),
    warnings,
    cancelled: cancelledIn(job),
    memo: job.memo,
    wasInReview: job.wasInReview,
  };
  const events: JobEvent[] = [{ type: 'EditAccepted', at, jobId, upload, edit, user }];
  if (staysCancelled(job)) events.push({ type: 'RoutingCancelled', at, jobId });
  else if (order.release) events.push({ type: 'JobReleased', at, jobId, user });
  return events;
}

/** The destinations that somebody has called it off for. An edit does not undo that. */
export function cancelledIn({ distributions, cancelledAhead }: Job): number[] {
  const cancelled = distributions.filter(
    ({ cause }) => cause === 'by_user' || cause === 'withdrawn',
  );
  return [...new Set([...cancelledAhead, ...cancelled.map(({ destinationId }) => destinationId)])];
}

/** Then an edit goes nowhere, not even where the rules would now choose. */
export function staysCancelled(job: Job): boolean {
  return job.wasStopped && !job.distributions.some(isThere);
}
