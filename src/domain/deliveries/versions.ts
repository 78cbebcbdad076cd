import { posix } from 'node:path';
import type { DuplicatePolicy } from '../bundles/events';
import { isWaiting, type Distribution } from '../jobs/distribution';
import { distributionOf, isBeingPrepared, type Job } from '../jobs/job';

/** An upload of a picture. A bundle's uploads with equal image data share a stream, where they find each other. */
export interface VersionEvent {
  type: 'VersionUploaded';
  at: string;
  /** Not `jobId`: this is no event of that job's own. */
  versionId: string;
  filename: string;
  sha256: string;
}

export type Verdict =
  | {
      action: 'send';
      /** The name under which an earlier version went out. */ earlierName?: string;
    }
  | { action: 'wait' }
  | {
      action: 'skip';
      status: 'duplicate' | 'superseded';
      becauseOf: string;
      remotePath: string | null;
    };

export function registerVersion(
  versions: readonly VersionEvent[],
  job: Job,
  at: string,
): VersionEvent[] {
  if (versions.some(({ versionId }) => versionId === job.id)) return [];
  return [
    { type: 'VersionUploaded', at, versionId: job.id, filename: job.filename, sha256: job.sha256 },
  ];
}

/** The other jobs that bear on this one: those of its name, and its byte-for-byte twins if names do not count. */
export function siblingIds(
  versions: readonly VersionEvent[],
  job: Job,
  policy: DuplicatePolicy,
): string[] {
  return versions
    .filter(
      ({ filename, sha256 }) =>
        filename === job.filename || (policy === 'same_content' && sha256 === job.sha256),
    )
    .map(({ versionId }) => versionId)
    .filter((id) => id !== job.id);
}

/**
 * Whether to send now. Siblings take turns in the order in which they began to wait, which every
 * worker reads alike from the log, so no two are ever sent at once and no lock is needed.
 */
export function judgeDelivery(
  job: Job,
  mine: Distribution,
  siblings: Job[],
  policy: DuplicatePolicy,
): Verdict {
  const theirs = siblings.flatMap((sibling) => {
    const distribution = distributionOf(sibling, mine.destinationId);
    return distribution ? [{ sibling, distribution }] : [];
  });
  // Not by status, which a resend changes although the destination has the picture.
  const delivered = theirs.filter(({ distribution }) => distribution.deliveredAt !== null);
  const deliveredTwinOf = ({ sha256 }: Job): (typeof theirs)[number] | undefined =>
    policy === 'deliver' ? undefined : delivered.find(({ sibling }) => sibling.sha256 === sha256);

  const twin = mine.forced ? undefined : deliveredTwinOf(job);
  if (twin)
    return {
      action: 'skip',
      status: 'duplicate',
      becauseOf: twin.sibling.id,
      remotePath: twin.distribution.remotePath,
    };

  const waiting = theirs.filter(({ distribution }) => isWaiting(distribution));
  const isUndecided =
    siblings.some((sibling) => isBeingPrepared(sibling)) ||
    waiting.some(({ sibling, distribution }) => isBeingPrepared(sibling, distribution));
  if (isUndecided) return { action: 'wait' };

  const ahead = waiting.filter(
    ({ sibling, distribution }) =>
      `${distribution.waitingSince}${sibling.id}` < `${mine.waitingSince}${job.id}`,
  );
  if (ahead.length > 0) return { action: 'wait' };

  // A card sent again corrects nothing: a version is as old as its first upload.
  const rankOf = (version: Job): string =>
    [job, ...siblings]
      .filter(({ id, filename, sha256 }) =>
        policy === 'deliver'
          ? id === version.id
          : filename === version.filename && sha256 === version.sha256,
      )
      .map(({ createdAt, id }) => `${createdAt}${id}`)
      .reduce((first, each) => (each < first ? each : first));
  const correction = [
    ...delivered,
    ...waiting.filter(({ sibling }) => !deliveredTwinOf(sibling)),
  ].find(
    ({ sibling }) =>
      sibling.filename === job.filename &&
      sibling.sha256 !== job.sha256 &&
      rankOf(sibling) > rankOf(job),
  );
  if (correction && !mine.forced)
    return {
      action: 'skip',
      status: 'superseded',
      becauseOf: correction.sibling.id,
      remotePath: null,
    };

  const earlierPath = delivered.findLast(({ sibling }) => sibling.filename === job.filename)
    ?.distribution.remotePath;
  return { action: 'send', earlierName: earlierPath ? posix.basename(earlierPath) : undefined };
}
