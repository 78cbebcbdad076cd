import {
  CANCELLATIONS,
  causeOfCancellation,
  causeOfFailure,
  type Cancellation,
  type Cause,
} from '../deliveries/causes';
import type { Fault } from '../deliveries/fault';
import type { Unmet } from '../rules/requirements';
import type { Step } from '../rules/transforms';
import type { RulesVersion } from '../rules/variables';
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
  'scheduled',
] as const;
export type DistributionStatus = (typeof DISTRIBUTION_STATUSES)[number];

/** One picture's way to one destination. */
export interface Distribution {
  destinationId: number;
  destinationName: string;
  /** As the rules have them; once it is prepared, as they came out for this picture. */
  transforms: Step[];
  rulesVersion: RulesVersion;
  /** `null` until the transforms have been run. */
  sends: 'original' | 'copy' | null;
  status: DistributionStatus;
  /** When `retry_hours` began to count. */
  waitingSince: string;
  /** Sent on request, even if the destination has it. */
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
  /** Set whenever `error` is. */
  cause: Cause | null;
  /** The requirements that it is held for. */
  unmet: Unmet | null;
  nextAttemptAt: string | null;
  deliveredAt: string | null;
  /** The last transfer that left the file there in doubt, unless one has arrived since. */
  doubt?: { at: string; remotePath: string };
}

export type DeliveryEvent = Extract<JobEvent, { destinationId: number }>;

const NO_REASON = { error: null, cause: null, unmet: null, nextAttemptAt: null };
const NO_FAULTS = { picture: 0, refusal: 0, unconfirmed: 0 };

export function newDistribution(route: Route, at: string): Distribution {
  const { destinationId, destinationName, transforms, heldBecause } = route;
  return {
    destinationId,
    destinationName,
    transforms,
    rulesVersion: route.rulesVersion ?? 1,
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
    cause: heldBecause === undefined ? null : (route.heldFor ?? 'unreadable'),
    unmet: null,
    nextAttemptAt: null,
    deliveredAt: null,
  };
}

export function evolveDistribution(before: Distribution, event: DeliveryEvent): Distribution {
  const stopped = { ...before, ...NO_REASON };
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
        cause: event.cause ?? causeOfFailure(event.error),
        nextAttemptAt: event.nextAttemptAt,
      };
    case 'PictureDelivered':
      return {
        ...stopped,
        status: 'delivered',
        forced: false,
        attempts,
        remotePath: event.remotePath,
        deliveredAt: event.at,
        doubt: undefined,
      };
    case 'DeliveryLeftInDoubt':
      return { ...before, doubt: { at: event.at, remotePath: event.remotePath } };
    case 'DeliveryFailed':
      return {
        ...stopped,
        status: 'failed',
        failedInRun: event.runId,
        attempts: event.attempted ? attempts : before.attempts,
        error: event.error,
        cause: event.cause ?? causeOfFailure(event.error),
      };
    case 'DeliverySkipped':
      return { ...stopped, status: event.status, remotePath: event.remotePath };
    case 'DeliveryHeld':
      return {
        ...stopped,
        status: 'held',
        error: event.reason,
        cause: event.cause ?? (event.unmet === null ? 'unreadable' : 'requirements'),
        unmet: event.unmet ?? null,
      };
    case 'DeliveryReopened':
      return { ...stopped, status: 'pending', waitingSince: event.at, faults: NO_FAULTS };
    case 'DeliveryScheduled':
      return event.until === null
        ? { ...stopped, status: 'pending', waitingSince: event.at, faults: NO_FAULTS }
        : { ...stopped, status: 'scheduled', nextAttemptAt: event.until };
    case 'DeliveryWoken':
      return { ...before, wakes: before.wakes + 1, nextAttemptAt: event.at };
    case 'DeliveryCancelled':
      return cancelled(before, event.cause ?? causeOfCancellation(event.reason), event.reason);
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
export function cancelled(
  before: Distribution,
  cause: Cancellation,
  reason: string = CANCELLATIONS[cause],
): Distribution {
  return before.deliveredAt === null
    ? { ...before, ...NO_REASON, status: 'cancelled', cause, error: reason }
    : { ...before, ...NO_REASON, status: 'delivered' };
}

/** It waits, is held or has failed. */
export function isUnsent(distribution: Pick<Distribution, 'status'>): boolean {
  return isWaiting(distribution) || ['held', 'failed'].includes(distribution.status);
}

export function isWaiting({ status }: Pick<Distribution, 'status'>): boolean {
  return isDue({ status }) || status === 'scheduled';
}

/** It waits, and for no embargo. */
export function isDue({ status }: Pick<Distribution, 'status'>): boolean {
  return status === 'pending' || status === 'retrying';
}

/** Not by status alone, which a further copy changes although the destination has the picture. */
export function isThere({ status, deliveredAt }: Distribution): boolean {
  return deliveredAt !== null || status === 'duplicate';
}

export function hasFailedByItself({ faults }: Distribution): boolean {
  return faults.picture + faults.refusal + faults.unconfirmed > 0;
}

export function hasArrived({ status }: Distribution): boolean {
  return status === 'delivered' || status === 'duplicate' || status === 'superseded';
}
