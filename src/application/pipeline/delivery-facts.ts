import type { DeliveryFacts } from '../../domain/deliveries/next-step';
import { siblingIds } from '../../domain/deliveries/versions';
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
  const [bundle, uploads] = await Promise.all([
    watch.load(streams.bundles, job.bundleId),
    watch.load(streams.versions, job),
  ]);
  const ids = bundle ? siblingIds(uploads, job, bundle.duplicates) : [];
  const versions = await Promise.all(ids.map((id) => watch.load(streams.jobs, id)));
  return { job, destinationId, bundle, versions: versions.filter((each) => each !== undefined) };
}
