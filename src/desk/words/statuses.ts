import type { Distribution, Job } from '../api/types';

/** Each tone has an icon as well as a colour. */
export type Tone = 'good' | 'busy' | 'late' | 'held' | 'bad' | 'astray' | 'note' | 'off';

export interface Wording {
  tone: Tone;
  words: string;
}

export const JOB_WORDS: Record<Job['status'], Wording> = {
  pending: { tone: 'busy', words: 'Just arrived' },
  processing: { tone: 'busy', words: 'On its way' },
  completed: { tone: 'good', words: 'Delivered' },
  partial: { tone: 'bad', words: 'Partly delivered' },
  failed: { tone: 'bad', words: 'Not delivered' },
  held: { tone: 'held', words: 'Held back' },
  cancelled: { tone: 'off', words: 'Cancelled' },
  unrouted: { tone: 'astray', words: 'Sent nowhere' },
  review: { tone: 'held', words: 'In review' },
};

export const DELIVERY_WORDS: Record<Distribution['status'], Wording> = {
  pending: { tone: 'busy', words: 'waiting' },
  scheduled: { tone: 'busy', words: 'under embargo' },
  retrying: { tone: 'late', words: 'retrying' },
  delivered: { tone: 'good', words: 'delivered' },
  duplicate: { tone: 'good', words: 'had it already' },
  superseded: { tone: 'good', words: 'gets the correction' },
  held: { tone: 'held', words: 'held back' },
  failed: { tone: 'bad', words: 'failed' },
  cancelled: { tone: 'off', words: 'cancelled' },
};

export const hasArrived = ({ status }: Distribution): boolean =>
  status === 'delivered' || status === 'duplicate' || status === 'superseded';
/** It waits, and for no embargo. */
export const isDue = ({ status }: Distribution): boolean =>
  status === 'pending' || status === 'retrying';
export const isScheduled = ({ status }: Distribution): boolean => status === 'scheduled';
export const isWaiting = (delivery: Distribution): boolean =>
  isDue(delivery) || isScheduled(delivery);
export const isUnsent = (delivery: Distribution): boolean =>
  isWaiting(delivery) || delivery.status === 'held' || delivery.status === 'failed';
/** No retry passes an embargo, so none is offered for it. */
export const isRetriable = (delivery: Distribution): boolean =>
  isUnsent(delivery) && !isScheduled(delivery);

const WORST_FIRST: Tone[] = ['bad', 'held', 'late', 'astray', 'busy', 'off'];

/** A job's status tells of its liveliest delivery. This is green only if every one has arrived. */
export function progressOf(job: Job): Wording {
  const { distributions, near_misses, status, withdrawn } = job;
  if (withdrawn) return { tone: 'off', words: 'Withdrawn' };
  if (distributions.length === 0) return JOB_WORDS[status];
  const tones = [
    JOB_WORDS[status].tone,
    ...distributions.map((each) => DELIVERY_WORDS[each.status].tone),
    ...near_misses.map(() => 'astray'),
  ];
  const tone = WORST_FIRST.find((each) => tones.includes(each));
  if (!tone) return JOB_WORDS.completed;
  const total = distributions.length + near_misses.length;
  const arrived = distributions.filter(hasArrived).length;
  const isAlike = arrived === 0 && new Set(tones).size === 1;
  if (isAlike && distributions.every(isScheduled)) return { tone, words: 'Under embargo' };
  return isAlike ? JOB_WORDS[status] : { tone, words: `${arrived} of ${total} delivered` };
}
