import { destinationOf, type Bundle } from '../bundles/decider';
import { giveUpTime, type Destination } from '../destinations/decider';
import type { DeliveryOutcome } from '../jobs/decider';
import { hasFailedByItself, isDue, isWaiting, type Distribution } from '../jobs/distribution';
import { distributionOf, isBeingPrepared, type Job } from '../jobs/job';
import { judgeDelivery } from '../pictures/decider';
import type { Withdrawal } from '../pictures/image';
import { firstUploadAt, pictureOf, type Picture } from '../pictures/picture';
import { backoffMs } from './backoff';
import { CANCELLATIONS } from './causes';
import type { DestinationCheck } from './destination-check';
import { embargoEnd } from './embargo';
import { REFUSAL_PAUSES_MS, type Fault } from './fault';

/** What the log says about one picture's way to one destination. */
export interface DeliveryFacts {
  job: Job;
  destinationId: number;
  bundle: Bundle | undefined;
  /** The other jobs of its image. */
  versions: Job[];
  withdrawal?: Withdrawal | null;
}

/** What this process has learnt from its attempts. */
export interface ServerFacts {
  /** In the past, unless the server is down. */
  closedUntil: number;
  lastError: string;
  /** Whether a picture that has not been tried is waiting for a slot. */
  hasUntried: boolean;
  /** How many pictures that were slow to fail are being tried again now. */
  slowRetries: number;
}

/** Or a steady stream of new pictures would keep one that failed once waiting for ever. */
const LONGEST_GIVING_WAY_MS = 60_000;
const SLOW_FAILURE_MS = 10_000;

/** A delivery that is still to be made. */
export interface Owed {
  job: Job;
  distribution: Distribution;
  bundle: Bundle;
  destination: Destination;
}

export interface Sending {
  action: 'send';
  owed: Owed;
  remoteName: string;
  /** Whether a file of this picture is there already, under that name. */
  replaces: boolean;
  /** To put before the caption. */
  correctionPrefix?: string;
}

export type NextStep =
  /** Also for an embargo, which its workflow waits out. */
  | { action: 'nothing' }
  /** In its slot, which keeps the backlog asleep in Temporal. A change in the log ends it early. */
  | { action: 'wait'; until: number }
  /** Out of its slot, which the other version may need. */
  | { action: 'wait for version' }
  /** Out of its slot too, for pictures that may do better. */
  | { action: 'give way' }
  | { action: 'cancel' | 'skip' | 'hold'; outcome: DeliveryOutcome }
  | { action: 'give up'; owed: Owed; error: string }
  /** The copy has to be read first. Ask again with the result. */
  | { action: 'check'; owed: Owed; correctionPrefix?: string }
  | Sending;

/** What a delivery does next. `check` is of today's requirements, which may be newer than the routing. */
export function nextStep(
  facts: DeliveryFacts,
  server: ServerFacts,
  now: number,
  check?: DestinationCheck,
): NextStep {
  const { job, destinationId, bundle } = facts;
  const distribution = distributionOf(job, destinationId);
  if (!distribution || !isWaiting(distribution)) return { action: 'nothing' };
  const destination = destinationOf(bundle, destinationId);
  if (!bundle || !destination) {
    const cause = 'destination_deleted';
    const reason = CANCELLATIONS[cause];
    return {
      action: 'cancel',
      outcome: { type: 'DeliveryCancelled', destinationId, cause, reason },
    };
  }
  const owed = { job, distribution, bundle, destination };
  const picture = pictureIn(facts, bundle);
  const verdict = judgeDelivery(picture, job, distribution);
  if (verdict.action === 'end') {
    const { outcome } = verdict;
    return { action: outcome.type === 'DeliverySkipped' ? 'skip' : 'cancel', outcome };
  }

  const until = embargoEnd(destination, firstUploadAt(picture), new Date(now).toISOString());
  if (until || !isDue(distribution)) return { action: 'nothing' };
  if (!destination.enabled || isBeingPrepared(job, distribution))
    return { action: 'wait', until: Infinity };
  if (now < server.closedUntil) {
    const deadline = deadlineOf(owed);
    if (now >= deadline) return { action: 'give up', owed, error: server.lastError };
    return { action: 'wait', until: Math.min(server.closedUntil, deadline) };
  }

  if (verdict.action === 'wait') return { action: 'wait for version' };
  if (mustGiveWay(owed, server, now)) return { action: 'give way' };

  const { earlierName, isCorrection } = verdict;
  const correctionPrefix = isCorrection ? prefixFor(owed) : undefined;
  if (!check) return { action: 'check', owed, correctionPrefix };
  if (check.heldBecause !== undefined)
    return {
      action: 'hold',
      outcome: {
        type: 'DeliveryHeld',
        destinationId,
        reason: check.heldBecause,
        unmet: check.unmet ?? null,
      },
    };
  return {
    action: 'send',
    owed,
    remoteName: earlierName ?? check.remoteName,
    replaces: earlierName !== undefined,
    correctionPrefix,
  };
}

function pictureIn(
  { job, versions, withdrawal = null }: DeliveryFacts,
  { duplicates }: Bundle,
): Picture {
  return pictureOf(job, { jobs: versions, withdrawal, policy: duplicates });
}

/** None where the photographer has typed it already, or it would be the whole caption. */
function prefixFor({
  job,
  distribution,
  destination: { correctionPrefix },
}: Owed): string | undefined {
  const caption = String(job.reading?.metadata.caption ?? '');
  const hasCaption =
    caption !== '' ||
    distribution.transforms.some((each) => 'value' in each && each.field === 'caption');
  return correctionPrefix && hasCaption && !caption.startsWith(correctionPrefix.trim())
    ? correctionPrefix
    : undefined;
}

/** It may well hold its connection as long again. */
export function wasSlowToFail(distribution: Distribution): boolean {
  return hasFailedByItself(distribution) && distribution.lastAttemptMs >= SLOW_FAILURE_MS;
}

/** Pictures that have failed go after the others, and slow ones leave a connection free for those. */
function mustGiveWay(
  { distribution, destination }: Owed,
  server: ServerFacts,
  now: number,
): boolean {
  if (!hasFailedByItself(distribution)) return false;
  const mostSlowRetries = Math.max(destination.maxConnections - 1, 1);
  if (wasSlowToFail(distribution) && server.slowRetries >= mostSlowRetries) return true;
  const overdueMs = now - Date.parse(distribution.nextAttemptAt ?? distribution.waitingSince);
  return server.hasUntried && overdueMs < LONGEST_GIVING_WAY_MS;
}

/** However many have failed, together they ask for a slot about ten times a second at most. */
export function givingWayMs(waitingPictures: number): number {
  return Math.min(Math.max(waitingPictures * 100, 250), LONGEST_GIVING_WAY_MS);
}

export type StepAfterFailure =
  | { action: 'give up' }
  /** `queueAt` is when it rejoins its destination's queue. */
  | { action: 'try again'; nextAttemptAt: number; queueAt: number };

/** `server` has been told of the failure. */
export function stepAfterFailure(
  owed: Owed,
  fault: Fault,
  server: { isOn: boolean; nextProbeAt: number },
  now: number,
): StepAfterFailure {
  const { attempts, faults } = owed.distribution;
  const pauseMs = fault === 'refusal' ? REFUSAL_PAUSES_MS[faults.refusal] : backoffMs(attempts + 1);
  const isSecondCopy = fault === 'unconfirmed' && faults.unconfirmed > 0;
  if (fault === 'lasting' || isSecondCopy || pauseMs === undefined || now >= deadlineOf(owed))
    return { action: 'give up' };
  // An outage is waited out in the queue, so that its end frees every picture at once.
  if (fault === 'server' && server.isOn && server.nextProbeAt > now)
    return { action: 'try again', nextAttemptAt: server.nextProbeAt, queueAt: now };
  const nextAttemptAt = now + pauseMs;
  return { action: 'try again', nextAttemptAt, queueAt: nextAttemptAt };
}

/** Whether a transfer under way is still wanted. A pause or a new routing lets it end as it began. */
export function isOwed({ job, destinationId, bundle }: DeliveryFacts): boolean {
  const distribution = distributionOf(job, destinationId);
  return !!distribution && isDue(distribution) && !!destinationOf(bundle, destinationId);
}

/** Whether another version is still ahead of it, whatever else it may have to wait for. */
export function isBehindAnotherVersion(facts: DeliveryFacts): boolean {
  const { job, destinationId, bundle } = facts;
  const distribution = distributionOf(job, destinationId);
  if (!bundle || !distribution || !isWaiting(distribution)) return false;
  return judgeDelivery(pictureIn(facts, bundle), job, distribution).action === 'wait';
}

function deadlineOf({ destination, distribution }: Owed): number {
  return giveUpTime(destination, distribution.waitingSince);
}
