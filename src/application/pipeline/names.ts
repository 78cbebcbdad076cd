import { now } from '../../common/time';
import { spellable } from '../../delivery/charset';
import { destinationOf, type Bundle } from '../../domain/bundles/decider';
import { embargoEnd } from '../../domain/deliveries/embargo';
import type { Owed } from '../../domain/deliveries/next-step';
import { isServer } from '../../domain/destinations/decider';
import { sizeKeyOf } from '../../domain/destinations/image-size';
import { placeOf } from '../../domain/destinations/remote-names';
import { isDue } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import type { PipelineDependencies } from './dependencies';

/** `ownName` is what the picture is called there, unless the server needs something plainer. */
export function reserveName(
  { streams }: Pick<PipelineDependencies, 'streams'>,
  { job, destination }: Pick<Owed, 'job' | 'destination'>,
  wanted: string,
  { ownName = wanted, replaces = false } = {},
): Promise<string> {
  const name = isServer(destination) ? spellable(wanted, destination.charset) : wanted;
  // Leave to overwrite is for a picture of the same name, not one that our `_` has made the same.
  const isOwnName = name.normalize() === ownName.normalize();
  const place = { ...placeOf(destination), ...(!isOwnName && { onNameClash: 'rename' as const }) };
  const size = sizeKeyOf(destination.image) || undefined;
  return streams.names.reserve(place, name, job.imageDigest, { size, isCorrection: replaces });
}

/** For the deliveries that are about to begin, so that their names share one synced write. Never rejects. */
export async function reserveNamesAhead(
  deps: Pick<PipelineDependencies, 'streams' | 'servers'>,
  job: Job,
  bundle: Bundle | undefined,
): Promise<void> {
  const destinations = job.distributions
    .filter(isDue)
    .flatMap(({ destinationId }) => destinationOf(bundle, destinationId) ?? [])
    .filter((each) => each.filenameTemplate === null && each.requirements.length === 0)
    .filter((each) => each.enabled && !embargoEnd(each, job.createdAt, now()))
    .filter((each) => !deps.servers.of(each).outage.isOn);
  await Promise.allSettled(
    destinations.map((destination) => reserveName(deps, { job, destination }, job.filename)),
  );
}
