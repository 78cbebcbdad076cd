import { destinationOf, type Bundle } from '../../domain/bundles/decider';
import { ownChanges, planForDestination } from '../../domain/captions/captioning';
import { recordCopy, type DeliveryOutcome } from '../../domain/jobs/decider';
import { isWaiting, type Distribution } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import type { JobRecorder } from '../log/job-log';
import type { PipelineDependencies } from './dependencies';

/** Destinations with equal transforms, which share one copy. */
export interface CopyGroup extends Pick<Distribution, 'transforms' | 'rulesVersion'> {
  destinationIds: number[];
}

export function unpreparedGroupsOf({ distributions }: Job): CopyGroup[] {
  const groups = new Map<string, CopyGroup>();
  for (const each of distributions.filter(isWaiting).filter(({ sends }) => sends === null)) {
    const { transforms, rulesVersion, destinationId } = each;
    const key = JSON.stringify([transforms, rulesVersion]);
    const destinationIds = [...(groups.get(key)?.destinationIds ?? []), destinationId];
    groups.set(key, { transforms, rulesVersion, destinationIds });
  }
  return [...groups.values()];
}

/** Makes a group's copy, and holds it back from each destination that it is not fit for. */
export async function prepareCopy(
  { jobs, copies, codes }: Pick<PipelineDependencies, 'copies' | 'codes'> & { jobs: JobRecorder },
  job: Job,
  bundle: Bundle | undefined,
  group: CopyGroup,
): Promise<void> {
  if (!bundle || !job.reading) throw new Error(`Job ${job.id} has not been read yet`);
  const plan = planForDestination(group, job.reading, job.captioning, await codes.of(bundle));
  const transforms = plan.steps ?? group.transforms;
  const hold = (destinationId: number, why: Omit<Held, 'type' | 'destinationId'>) =>
    jobs.recordOutcome(job.id, { type: 'DeliveryHeld', destinationId, ...why });
  if (plan.hold) {
    for (const destinationId of group.destinationIds)
      await hold(destinationId, { ...plan.hold, unmet: null });
    return;
  }

  const made = await copies.make(job, transforms);
  const copy = { transforms, sends: made.changed ? 'copy' : 'original' } as const;
  // First, so that a picture that will be held is never ready to go.
  for (const destination of destinationsOf(bundle, group)) {
    const { heldBecause: reason, unmet = null } = await copies.checkForDestination(
      job,
      copy,
      destination,
    );
    if (reason !== undefined) await hold(destination.id, { reason, unmet });
  }
  const rewrite = {
    ...made,
    changes: ownChanges(made.changes, job.captioning.changes ?? []),
    steps: plan.steps,
    warnings: [...plan.warnings, ...made.warnings],
  };
  await jobs.record(job.id, (current, at) =>
    recordCopy(current, group.destinationIds, rewrite, at),
  );
}

type Held = Extract<DeliveryOutcome, { type: 'DeliveryHeld' }>;

function destinationsOf(bundle: Bundle, { destinationIds }: CopyGroup): Bundle['destinations'] {
  return destinationIds.flatMap((id) => destinationOf(bundle, id) ?? []);
}
