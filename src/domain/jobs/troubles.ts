import { createHash } from 'node:crypto';
import type { Cause } from '../deliveries/causes';
import { isDue, isWaiting, type Distribution } from './distribution';
import { hasRoutes, type Job } from './job';
import { isSettled } from './status';

export type TroubleKind = 'failed' | 'held' | 'unrouted' | 'near_miss' | 'retrying' | 'waiting';

/** One thing that keeps a picture from a destination. Pictures with the same key are counted together. */
export interface Trouble {
  key: string;
  kind: TroubleKind;
  destinationId: number | null;
  cause: Cause | null;
}

/** The keys that gather others: all that needs a person, and all that is still being tried. */
export const NOT_DELIVERED = 'not_delivered';
export const UNDER_WAY = 'under_way';
export const SCHEDULED = 'scheduled';
export const IN_REVIEW = 'in_review';

/** Those that count: a picture is counted once, by its current job, and not once it is dismissed. */
export function troublesOf(job: Job): Trouble[] {
  if (job.replacedBy !== null || job.withdrawn) return [];
  return allTroublesOf(job).filter(({ key }) => !job.dismissed.includes(key));
}

/** Each key under which the job is listed and counted. */
export function troubleKeysOf(job: Job): string[] {
  const troubles = troublesOf(job);
  const waiting = job.replacedBy === null ? job.distributions.filter(isWaiting) : [];
  const isOnlyScheduled = waiting.length > 0 && !waiting.some(isDue);
  const isUnderWay = job.replacedBy === null && !isSettled(job) && !isOnlyScheduled;
  return [
    ...troubles.map(({ key }) => key),
    ...(troubles.some(needsAPerson) ? [NOT_DELIVERED] : []),
    ...(job.inReview && job.replacedBy === null ? [IN_REVIEW] : []),
    ...(isUnderWay ? [UNDER_WAY] : []),
    ...(waiting.every(isDue) ? [] : [SCHEDULED]),
  ];
}

export function allTroublesOf(job: Job): Trouble[] {
  const trouble = (kind: TroubleKind, destinationId: number | null, of?: Distribution): Trouble => {
    const cause = of?.cause ?? null;
    const detail = kind === 'held' && of ? checksumOf(JSON.stringify(of.unmet ?? of.error)) : '';
    const key = [kind, job.bundleId, destinationId ?? 0, cause, detail]
      .filter((part) => part === 0 || part)
      .join('.');
    return { key, kind, destinationId, cause };
  };
  const troubles = job.distributions.flatMap((each) => {
    const { status, destinationId } = each;
    const own =
      status === 'failed' || status === 'held' || status === 'retrying'
        ? [trouble(status, destinationId, each)]
        : [];
    return isDue(each) ? [...own, trouble('waiting', destinationId)] : own;
  });
  if (job.error !== null) troubles.push(trouble('failed', null));
  if (!hasRoutes(job) || job.cancelledUnrouted) return troubles;
  if (job.distributions.length === 0) troubles.push(trouble('unrouted', null));
  return [...troubles, ...nearMissesOf(job).map((id) => trouble('near_miss', id))];
}

/** The destinations that it missed only by case or accents, and has not been sent to since. */
export function nearMissesOf({ nearMisses, distributions }: Job): number[] {
  return nearMisses.filter((id) => !distributions.some((each) => each.destinationId === id));
}

export function needsAPerson({ kind }: Pick<Trouble, 'kind'>): boolean {
  return kind !== 'waiting' && kind !== 'retrying';
}

export type TroubleKey = Pick<Trouble, 'kind' | 'destinationId'> & { bundleId: number };

/** Nothing for a key that gathers others. */
export function parseTroubleKey(key: string): TroubleKey | undefined {
  const [kind, bundleId, destinationId] = key.split('.');
  if (!destinationId) return undefined;
  return {
    kind: kind as TroubleKind,
    bundleId: Number(bundleId),
    destinationId: Number(destinationId) || null,
  };
}

function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
