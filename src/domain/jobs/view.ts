import type { Distribution } from './distribution';
import type { Job } from './job';
import type { DistributionView, JobView } from './schemas';
import { failureOf, statusOf } from './status';

export function jobView(job: Job, workflowUrl: string | null): JobView {
  return {
    id: job.id,
    bundle_id: job.bundleId,
    user_id: job.userId,
    filename: job.filename,
    size: job.size,
    sha256: job.sha256,
    status: statusOf(job),
    created_at: job.createdAt,
    completed_at: job.completedAt,
    error: failureOf(job),
    metadata: job.reading?.metadata ?? {},
    warnings: job.warnings,
    workflow_url: workflowUrl,
    distributions: job.distributions.map(distributionView),
  };
}

function distributionView(distribution: Distribution): DistributionView {
  return {
    destination_id: distribution.destinationId,
    destination_name: distribution.destinationName,
    status: distribution.status,
    attempts: distribution.attempts,
    remote_path: distribution.remotePath,
    error: distribution.error,
    next_attempt_at: distribution.nextAttemptAt,
    delivered_at: distribution.deliveredAt,
  };
}
