import type { Bundle } from '../../domain/bundles/decider';
import { attachMemo, needsReading, recordReading } from '../../domain/jobs/decider';
import type { Job } from '../../domain/jobs/job';
import { readOptionsOf } from '../../domain/jobs/routing';
import { memoKeyOf, withinADay, type Memo } from '../../domain/memos/memo';
import { keepEdits } from '../../domain/pictures/editing';
import type { Picture } from '../../domain/pictures/picture';
import type { JobRecorder } from '../log/job-log';
import type { PipelineDependencies } from './dependencies';

type Dependencies = Pick<PipelineDependencies, 'streams' | 'captioner'> & { jobs: JobRecorder };

/** Records a job's fields after its arrival transforms and edits. `picture` is needed if it has other jobs. */
export async function readJob(
  deps: Dependencies,
  job: Job,
  bundle: Bundle,
  picture?: Picture,
): Promise<Job> {
  const { jobs, captioner } = deps;
  const options = readOptionsOf(bundle);
  if (!needsReading(job, options)) return job;
  const subject = captioner.subjectOf(job, bundle);
  const [kept, memo] = await Promise.all([
    captioner.editsOf(subject, job, picture),
    memoFor(deps, job, picture),
  ]);
  // A send reads further tags, and must not change what other destinations are about to get.
  const onRecord = job.routed && job.reading ? job.captioning : undefined;
  const { reading, captioning } = await captioner.caption(subject, kept.edits, onRecord);
  return jobs.record(job.id, (current, at) => [
    ...keepEdits(current, kept, at),
    ...(current.memo ? [] : attachMemo(current, memo, at)),
    ...recordReading(current, reading, options, at, captioning),
  ]);
}

/** One that came before it, or else that of an earlier version. One that comes later finds the job itself. */
async function memoFor(
  { streams }: Dependencies,
  job: Job,
  picture: Picture | undefined,
): Promise<Memo | null | undefined> {
  if (job.reading || job.memo) return undefined;
  const earlier = picture?.uploads.findLast(
    ({ memo, originalRemoved }) => memo && !originalRemoved,
  )?.memo;
  return (
    earlier ??
    withinADay(await streams.memos.load(memoKeyOf(job)), ({ at }) => at, job.createdAt)[0]
  );
}
