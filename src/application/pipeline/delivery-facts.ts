import type { DeliveryFacts } from '../../domain/deliveries/next-step';
import { UnknownJob } from '../log/job-log';
import type { StreamWatch } from '../log/stream-watch';
import type { Streams } from '../log/streams';

export interface DeliveryRef {
  jobId: string;
  destinationId: number;
}

/** Reads all that a delivery's next step depends on, so that `watch` wakes when any of it changes. */
export async function readFacts(
  streams: Streams,
  { jobId, destinationId }: DeliveryRef,
  watch: StreamWatch,
): Promise<DeliveryFacts> {
  const job = await watch.load(streams.jobs, jobId);
  if (!job) throw new UnknownJob(jobId);
  const [bundle, { jobIds, withdrawal }] = await Promise.all([
    watch.load(streams.bundles, job.bundleId),
    watch.load(streams.images, job),
  ]);
  const ids = jobIds.filter((id) => id !== jobId);
  const versions = await Promise.all(ids.map((id) => watch.load(streams.jobs, id)));
  return {
    job,
    destinationId,
    bundle,
    withdrawal,
    versions: versions.filter((each) => each !== undefined),
  };
}
