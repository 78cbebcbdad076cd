import type { Fault } from '../deliveries/fault';
import type { Transform } from '../rules/schema';
import type { JobEvent, Route } from './events';

export const DISTRIBUTION_STATUSES = [
  'pending',
  'retrying',
  'delivered',
  'duplicate',
  'superseded',
  'held',
  'failed',
  'cancelled',
] as const;
export type DistributionStatus = (typeof DISTRIBUTION_STATUSES)[number];

/** One picture's way to one destination. */
export interface Distribution {
  destinationId: number;
  destinationName: string;
  transforms: Transform[];
  /** `null` until the transforms have been run. */
  sends: 'original' | 'copy' | null;
  status: DistributionStatus;
  /** When `retry_hours` began to count. */
  waitingSince: string;
  /** Sent on request, even if the destination has it or a later version. */
  forced: boolean;
  /** Counts the times that its backoff was cut short. */
  wakes: number;
  /** The workflow run in which it failed, so that a reset replays it once. */
  failedInRun: string | null;
  attempts: number;
  /** Those of its attempts since `waitingSince` that were not the server's fault. */
  faults: Record<'picture' | 'refusal' | 'unconfirmed', number>;
  /** How long the last one took, if it failed. */
  lastAttemptMs: number;
  remotePath: string | null;
  error: string | null;
  nextAttemptAt: string | null;
  deliveredAt: string | null;
}

export type DeliveryEvent = Extract<JobEvent, { destinationId: number }>;

const NO_FAULTS = { picture: 0, refusal: 0, unconfirmed: 0 };

function newDistribution(route: Route, at: string): Distribution {
  const { destinationId, destinationName, transforms, heldBecause } = route;
  return {
    destinationId,
    destinationName,
    transforms,
    sends: transforms.length === 0 && !route.needsCheck ? 'original' : null,
    status: heldBecause === undefined ? 'pending' : 'held',
    waitingSince: at,
    forced: false,
    wakes: 0,
    failedInRun: null,
    attempts: 0,
    faults: NO_FAULTS,
    lastAttemptMs: 0,
    remotePath: null,
    error: heldBecause ?? null,
    nextAttemptAt: null,
    deliveredAt: null,
  };
}

/**
 * Lays a routing over the one before, if any. What has arrived stays, unless it is to be sent again.
 * What was superseded is judged anew, as its correction may since have been cancelled or held.
 */
export function reroute(
  before: Distribution[],
  routes: Route[],
  resend: number[],
  at: string,
): Distribution[] {
  const routed = routes.map((route): Distribution => {
    const fresh = newDistribution(route, at);
    const old = before.find(({ destinationId }) => destinationId === route.destinationId);
    if (!old) return fresh;
    const forced = resend.includes(old.destinationId);
    if (hasArrived(old) && old.status !== 'superseded' && !forced) return old;
    if (isWaiting(old) && isWaiting(fresh)) {
      // It keeps its turn, as it may be on its way at this moment.
      const { destinationName, transforms, sends } = fresh;
      return { ...old, destinationName, transforms, sends, forced: forced || old.forced };
    }
    const { attempts, wakes, remotePath, deliveredAt } = old;
    return { ...fresh, forced, attempts, wakes, remotePath, deliveredAt };
  });
  const dropped = before.filter(
    (old) => !routes.some(({ destinationId }) => destinationId === old.destinationId),
  );
  return [
    ...routed,
    ...dropped.map((old) =>
      hasArrived(old) || old.status === 'cancelled'
        ? old
        : cancelled(old, 'No rule sends it here any more'),
    ),
  ];
}

export function evolveDistribution(before: Distribution, event: DeliveryEvent): Distribution {
  const stopped = { ...before, error: null, nextAttemptAt: null };
  const attempts = before.attempts + 1;
  switch (event.type) {
    case 'DeliveryAttemptFailed':
      return {
        ...before,
        status: 'retrying',
        attempts,
        faults: withFault(before.faults, event.fault),
        lastAttemptMs: event.tookMs ?? 0,
        error: event.error,
        nextAttemptAt: event.nextAttemptAt,
      };
    case 'PictureDelivered':
      return {
        ...stopped,
        status: 'delivered',
        attempts,
        remotePath: event.remotePath,
        deliveredAt: event.at,
      };
    case 'DeliveryFailed':
      return {
        ...stopped,
        status: 'failed',
        failedInRun: event.runId,
        attempts: event.attempted ? attempts : before.attempts,
        error: event.error,
      };
    case 'DeliverySkipped':
      return { ...stopped, status: event.status, remotePath: event.remotePath };
    case 'DeliveryHeld':
      return { ...stopped, status: 'held', error: event.reason };
    case 'DeliveryReopened':
      return { ...stopped, status: 'pending', waitingSince: event.at, faults: NO_FAULTS };
    case 'DeliveryWoken':
      return { ...before, wakes: before.wakes + 1, nextAttemptAt: event.at };
    case 'DeliveryCancelled':
      return cancelled(before, event.reason);
  }
}

function withFault(
  faults: Distribution['faults'],
  fault: Fault = 'server',
): Distribution['faults'] {
  return fault === 'server' || fault === 'lasting'
    ? faults
    : { ...faults, [fault]: faults[fault] + 1 };
}

/** Calling off a resend leaves the first copy where it is. */
function cancelled(before: Distribution, reason: string): Distribution {
  return before.deliveredAt === null
    ? { ...before, status: 'cancelled', error: reason, nextAttemptAt: null }
    : { ...before, status: 'delivered', error: null, nextAttemptAt: null };
}

export function isWaiting({ status }: Pick<Distribution, 'status'>): boolean {
  return status === 'pending' || status === 'retrying';
}

export function hasFailedByItself({ faults }: Distribution): boolean {
  return faults.picture + faults.refusal + faults.unconfirmed > 0;
}

export function hasArrived({ status }: Distribution): boolean {
  return status === 'delivered' || status === 'duplicate' || status === 'superseded';
}
