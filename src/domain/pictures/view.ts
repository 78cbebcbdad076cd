import { AppError } from '../../common/errors';
import { destinationOf, type Bundle } from '../bundles/decider';
import { distributionOf, hasRoutes, type Job } from '../jobs/job';
import { statusOf } from '../jobs/status';
import { distributionView } from '../jobs/view';
import { filtersFor, route, type Routing } from '../rules/route';
import { pictureIdOf } from './image';
import { isSameVersion, transfersTo, versionNumberOf, type Arrival, type Picture } from './picture';
import type { HolderView, PictureDestinationView, PictureView } from './schemas';

export function pictureView(picture: Picture, bundle: Bundle): PictureView {
  const { current, withdrawal, uploads } = picture;
  const ids = new Set([...bundle.destinations.map(({ id }) => id), ...destinationsOf(uploads)]);
  const today = todaysRouting(current, bundle);
  return {
    picture_id: pictureIdOf(current),
    current_job_id: current.id,
    withdrawal: withdrawal && {
      at: withdrawal.at,
      username: withdrawal.user.username,
      reason: withdrawal.reason,
    },
    uploads: uploads.map((job) => ({
      job_id: job.id,
      version: versionNumberOf(picture, job),
      uploader: job.uploader,
      edited_by: job.editedBy,
      created_at: job.createdAt,
      status: statusOf(job),
      caption: job.reading?.metadata.caption?.toString() ?? null,
    })),
    destinations: [...ids]
      .sort((a, b) => a - b)
      .map((id) => destinationView(picture, bundle, id, today))
      .filter(({ deleted, has, delivery }) => !deleted || has !== null || delivery !== null),
    has_it: holdersOf(picture, bundle),
  };
}

/** The last file under each name. */
export function holdersOf({ jobs }: Picture, bundle: Bundle): HolderView[] {
  const arrivals = destinationsOf(jobs).flatMap((id) => transfersTo(jobs, id));
  const placeOf = ({ distribution, remotePath }: Arrival) =>
    `${distribution.destinationId} ${remotePath}`;
  return [...new Map(arrivals.map((each) => [placeOf(each), each])).values()].map(
    ({ distribution: { destinationId, destinationName }, remotePath, at, isInDoubt }) => ({
      destination_id: destinationId,
      destination_name: destinationOf(bundle, destinationId)?.name ?? destinationName,
      remote_path: remotePath,
      delivered_at: at,
      ...(isInDoubt && { unconfirmed: true }),
    }),
  );
}

function destinationsOf(jobs: readonly Job[]): number[] {
  const ids = jobs.flatMap(({ distributions }) => distributions.map((each) => each.destinationId));
  return [...new Set(ids)].sort((a, b) => a - b);
}

function destinationView(
  picture: Picture,
  bundle: Bundle,
  id: number,
  today: Routing | undefined,
): PictureDestinationView {
  const { current, uploads, jobs } = picture;
  const destination = destinationOf(bundle, id);
  const delivery = distributionOf(current, id);
  // A duplicate may be there under another upload's name.
  const last = transfersTo(delivery?.status === 'duplicate' ? jobs : uploads, id).at(-1);
  const filters = delivery ? [] : filtersFor(bundle.rules, id).map((each) => each.description);
  const whyNot = (): PictureDestinationView['not_chosen'] => {
    if (!hasRoutes(current) || current.cancelledUnrouted) return 'not_routed';
    if (today?.routes.some(({ destinationId }) => destinationId === id)) return 'rules_changed';
    if (today?.nearMisses?.includes(id)) return 'near_miss';
    return filters.length > 0 ? 'not_matched' : 'no_rule';
  };
  return {
    destination_id: id,
    destination_name: destination?.name ?? (delivery ?? last?.distribution)?.destinationName ?? '',
    deleted: !destination,
    enabled: destination?.enabled ?? false,
    has: last
      ? {
          job_id: last.job.id,
          version: versionNumberOf(picture, last.job),
          is_current: isSameVersion(last.job, current),
          remote_path: last.remotePath,
          delivered_at: last.at,
          ...(last.isInDoubt && { unconfirmed: true }),
        }
      : null,
    delivery: delivery ? distributionView(delivery) : null,
    not_chosen: delivery ? null : whyNot(),
    filters,
  };
}

function todaysRouting({ reading }: Job, { rules }: Bundle): Routing | undefined {
  try {
    return reading ? route(rules, reading) : undefined;
  } catch (error) {
    // A runaway pattern must not hide what the destinations have.
    if (error instanceof AppError) return undefined;
    throw error;
  }
}
