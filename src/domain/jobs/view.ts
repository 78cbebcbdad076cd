import { pictureIdOf } from '../pictures/image';
import type { Distribution } from './distribution';
import type { Job } from './job';
import type { DistributionView, JobView } from './schemas';
import { failureOf, statusOf } from './status';
import { nearMissesOf, troubleKeysOf } from './troubles';

export function jobView(job: Job, workflowUrl: string | null): JobView {
  return {
    id: job.id,
    bundle_id: job.bundleId,
    user_id: job.userId,
    uploader: job.uploader,
    picture_id: pictureIdOf(job),
    replaced_by: job.replacedBy,
    withdrawn: job.withdrawn,
    edited_by: job.editedBy,
    edits: Object.fromEntries(
      Object.entries(job.edits).map(([field, { value }]) => [field, value]),
    ),
    has_memo: job.memo !== null && !job.originalRemoved,
    filename: job.filename,
    size: job.size,
    sha256: job.sha256,
    status: statusOf(job),
    created_at: job.createdAt,
    completed_at: job.inReview ? null : job.completedAt,
    error: failureOf(job),
    metadata: job.reading?.metadata ?? {},
    warnings: job.warnings,
    near_misses: nearMissesOf(job),
    troubles: troubleKeysOf(job),
    workflow_url: workflowUrl,
    distributions: job.distributions.map(distributionView),
  };
}

export function distributionView(distribution: Distribution): DistributionView {
  return {
    destination_id: distribution.destinationId,
    destination_name: distribution.destinationName,
    status: distribution.status,
    attempts: distribution.attempts,
    remote_path: distribution.remotePath,
    error: distribution.error,
    cause: distribution.cause,
    missing_fields: distribution.unmet?.fields ?? [],
    other_requirements: otherRequirementsOf(distribution),
    next_attempt_at: distribution.nextAttemptAt,
    delivered_at: distribution.deliveredAt,
  };
}

function otherRequirementsOf({ cause, unmet, error }: Distribution): string[] {
  // An older event has only its words.
  return unmet?.others ?? (cause === 'requirements' && error !== null ? [error] : []);
}
