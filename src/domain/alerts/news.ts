import { mayReadJobs } from '../bundles/access';
import type { Bundle } from '../bundles/decider';
import type { EventOf } from '../catalogue';
import { causeOfFailure } from '../deliveries/causes';
import { serverKeyOf, type Destination } from '../destinations/decider';
import { isDue, type DistributionStatus } from '../jobs/distribution';
import { distributionOf, type Job } from '../jobs/job';
import { unmetView } from '../rules/requirements';
import { holdInWords } from '../rules/wording';
import type { Actor } from '../users/actor';
import type { Channel } from './channels';
import type { News } from './decider';
import type { FaultNote } from './events';
import { isOfServer } from './outbox';
import { deliveryAlert } from './wording';

export const JOB_NEWS = {
  JobRouted: true,
  DeliveriesAdded: true,
  JobFailed: true,
  DeliveryAttemptFailed: true,
  DeliveryFailed: true,
  DeliveryHeld: true,
  PictureDelivered: true,
} as const;
export type JobNews = EventOf<keyof typeof JOB_NEWS>;

export const DISK = 'disk';

export interface Places {
  bundles: ReadonlyMap<number, Omit<Bundle, 'rules'>>;
  destinations: ReadonlyMap<number, Destination>;
}

/** A channel with its owner's rights as they are now. */
export interface Listener {
  channel: Channel;
  owner: Actor;
}

export function follows(
  { channel, owner }: Listener,
  bundleId: number,
  { bundles }: Places,
): boolean {
  const bundle = bundles.get(bundleId);
  return (
    bundle !== undefined &&
    mayReadJobs(owner, bundle) &&
    bundleId === (channel.bundleId ?? bundleId)
  );
}

/** Those that it follows, of the destinations that share a server. */
export function followedOn(listener: Listener, serverKey: string, places: Places): Destination[] {
  return [...places.destinations.values()].filter(
    (each) => serverKeyOf(each) === serverKey && follows(listener, each.bundleId, places),
  );
}

/** A fault's subject today. A destination gets another when it is given a recipient, as by a copy of its bundle. */
export function subjectNow(
  { cause, subject, destinationId }: FaultNote,
  { destinations }: Places,
): string {
  const destination = isOfServer(cause) && destinations.get(destinationId ?? 0);
  if (!destination || serverKeyOf(destination) === subject) return subject;
  const isStillUsed = [...destinations.values()].some((each) => serverKeyOf(each) === subject);
  return isStillUsed ? subject : serverKeyOf(destination);
}

/** What the event with this `id` means for one listener. `job` may be as later events have left it. */
export function newsOfJob(
  id: string,
  event: JobNews,
  job: Job,
  listener: Listener,
  places: Places,
): News[] {
  const { at } = event;
  const { bundleId, filename } = job;
  const isFollowed = follows(listener, bundleId, places);
  const note = { kind: 'fault', id, at, began: at, bundleId, filename } as const;
  const mishap = (
    destinationId: number,
    status: 'failed' | 'held',
    reason: string,
  ): FaultNote[] => {
    const name = places.destinations.get(destinationId)?.name;
    const distribution = distributionOf(job, destinationId);
    if (!isFollowed || name === undefined || distribution?.status !== status) return [];
    const { unmet } = distribution;
    const error = unmet?.fields.length ? holdInWords(name, unmetView(unmet)) : reason;
    const cause = status === 'held' ? 'picture_held' : 'delivery_failed';
    const subject = `destination ${destinationId}`;
    return [{ ...note, id: `${id}-${destinationId}`, cause, subject, name, destinationId, error }];
  };
  if (event.type === 'JobRouted' || event.type === 'DeliveriesAdded')
    return event.routes.flatMap((each) =>
      each.heldBecause ? mishap(each.destinationId, 'held', each.heldBecause) : [],
    );
  if (event.type === 'DeliveryHeld') return mishap(event.destinationId, 'held', event.reason);
  if (event.type === 'JobFailed') {
    const about = {
      subject: `bundle ${bundleId}`,
      name: places.bundles.get(bundleId)?.name ?? '',
      destinationId: null,
    };
    return isFollowed ? [{ ...note, ...about, cause: 'delivery_failed', error: event.error }] : [];
  }

  const destination = places.destinations.get(event.destinationId);
  if (!destination) return [];
  // One picture finds a server down, or back, for all the bundles that use it.
  const subject = serverKeyOf(destination);
  const seen = isFollowed ? destination : followedOn(listener, subject, places)[0];
  if (!seen) return [];
  if (event.type === 'PictureDelivered') {
    const delivery: News[] = isFollowed
      ? [{ kind: 'delivery', alert: deliveryAlert(id, event, job, destination) }]
      : [];
    return [{ kind: 'recovery', id, subject, at }, ...delivery];
  }
  const { error, cause = causeOfFailure(error) } = event;
  const isRefused = cause === 'login_refused';
  if (!isRefused && event.type === 'DeliveryFailed') return mishap(destination.id, 'failed', error);
  if (event.type === 'DeliveryAttemptFailed' && event.fault !== 'server') return [];
  // It could quote the path of a picture in another bundle.
  const mayReadError = follows(
    { ...listener, channel: { ...listener.channel, bundleId } },
    bundleId,
    places,
  );
  const tookMs = event.type === 'DeliveryAttemptFailed' ? (event.tookMs ?? 0) : 0;
  return [
    {
      ...note,
      ...{
        subject,
        name: seen.name,
        bundleId: seen.bundleId,
        destinationId: seen.id,
        filename: null,
      },
      cause: isRefused ? 'login_refused' : 'destination_down',
      began: new Date(Date.parse(at) - tookMs).toISOString(),
      error: mayReadError || isRefused ? error : 'The server cannot be used',
    },
  ];
}

/** As in the upload log: one's own refusals, those into bundles that one owns, and for an admin all. */
export function newsOfUpload(
  id: string,
  event: EventOf<'UploadNoted'>,
  uploader: string,
  { channel, owner }: Listener,
  { bundles }: Places,
): News[] {
  const { at, bundleId, userId, reason: error } = event;
  const isVisible =
    owner.isAdmin || userId === owner.id || bundles.get(bundleId ?? 0)?.ownerId === owner.id;
  // A refused login is for no bundle, and keeps pictures from all that its user is in.
  const chosen = bundles.get(channel.bundleId ?? 0);
  const isChosen =
    channel.bundleId === null ||
    channel.bundleId === bundleId ||
    (bundleId === null &&
      chosen !== undefined &&
      mayReadJobs({ ...owner, id: userId, isAdmin: userId === owner.id }, chosen));
  if (event.outcome !== 'refused' || !isVisible || !isChosen) return [];
  if (owner.isAdmin && channel.causes.includes('disk_low') && error.includes("server's disk is"))
    return [diskNote(id, at, 'Uploads are being refused')];
  const last = event.path?.split('/').at(-1);
  // A folder that is refused is named in the reason.
  const filename = last && !error.startsWith(last) ? last : null;
  return [
    {
      ...{ kind: 'fault', id, at, began: at, cause: 'upload_refused', subject: `user ${userId}` },
      ...{ name: uploader, bundleId: null, destinationId: null, filename, error },
    },
  ];
}

export function diskNote(id: string, at: string, error: string): FaultNote {
  return {
    ...{ kind: 'fault', id, at, began: at, cause: 'disk_low', subject: DISK },
    ...{ name: '', bundleId: null, destinationId: null, filename: null, error },
  };
}

/** Whether a delivery with this status is one that the fault keeps from its destination. */
export function isKeptBack({ cause }: FaultNote, status: DistributionStatus): boolean {
  return isDue({ status }) || (cause === 'login_refused' && status === 'failed');
}
