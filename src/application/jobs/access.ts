import { AppError, notFound } from '../../common/errors';
import { isEditor, mayReadJobs } from '../../domain/bundles/access';
import type { Bundle } from '../../domain/bundles/decider';
import type { Job } from '../../domain/jobs/job';
import type { Actor } from '../../domain/users/actor';
import type { Streams } from '../log/streams';

/** The bundle's owner and admins count as editors. */
export async function managedJob(
  streams: Streams,
  actor: Actor,
  id: string,
  who: 'editors' | 'editors and its uploader',
): Promise<{ job: Job; bundle: Bundle }> {
  const job = await streams.jobs.load(id);
  const bundle = job && (await streams.bundles.load(job.bundleId));
  if (!job || !bundle || !mayReadJobs(actor, bundle)) throw notFound('Job', id);
  if (bundle.deleted) throw new AppError('conflict', `Bundle ${bundle.id} has been deleted`);
  if (isEditor(actor, bundle) || (who !== 'editors' && job.userId === actor.id))
    return { job, bundle };
  const uploader = who === 'editors' ? '' : "the picture's uploader, ";
  throw new AppError(
    'forbidden',
    `Only ${uploader}an editor or the owner of bundle ${bundle.id}, or an admin, may do this`,
  );
}
