import { searchTextOf, wordsOf } from '../../domain/jobs/search';
import type { Distribution, Job } from '../api/types';
import { hasArrived, isDue, isScheduled } from '../words/statuses';

export interface JobFilter {
  bundleId?: number;
  /** Any of these: an agency has a destination in each bundle that sends to it. */
  destinationIds?: number[];
  /** The state of a delivery, to one of `destinationIds` if there are any. */
  delivery?: keyof typeof DELIVERY_TESTS;
  status?: Job['status'];
  trouble?: string;
  userId?: number;
  since?: string;
  until?: string;
  search?: string;
}

const DELIVERY_TESTS = {
  waiting: isDue,
  scheduled: isScheduled,
  failed: ({ status }: Distribution) => status === 'failed',
  held: ({ status }: Distribution) => status === 'held',
  arrived: hasArrived,
  cancelled: ({ status }: Distribution) => status === 'cancelled',
};

/** The arguments of `jobs`. It knows nothing of arrived or cancelled deliveries; `matches` sifts those. */
export function serverFilterOf(
  filter: JobFilter,
): Record<string, string | number | boolean | undefined> {
  const { bundleId, delivery, status, trouble, userId, since, until, search } = filter;
  return {
    ...{ latest: true, bundleId, status, trouble, userId, since, until },
    delivery: delivery === 'arrived' || delivery === 'cancelled' ? undefined : delivery,
    q: search || undefined,
  };
}

/** As the server filters, so that a live update lands in the lists that would have it. */
export function matches(job: Job, filter: JobFilter): boolean {
  const { bundleId, destinationIds, delivery, status, trouble, userId, since, until } = filter;
  const isWanted = (each: Distribution): boolean =>
    (!destinationIds || destinationIds.includes(each.destination_id)) &&
    (!delivery || DELIVERY_TESTS[delivery](each));
  return (
    job.replaced_by === null &&
    job.bundle_id === (bundleId ?? job.bundle_id) &&
    job.user_id === (userId ?? job.user_id) &&
    job.status === (status ?? job.status) &&
    (!trouble || job.troubles.includes(trouble)) &&
    (!since || job.created_at >= since) &&
    (!until || job.created_at <= until) &&
    ((!destinationIds && !delivery) || job.distributions.some(isWanted)) &&
    hasWords(job, filter.search)
  );
}

function hasWords({ filename, metadata }: Job, search: string | undefined): boolean {
  if (!search) return true;
  const text = searchTextOf(filename, metadata);
  return wordsOf(search).every((word) => text.includes(word));
}
