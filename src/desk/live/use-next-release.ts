import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Api } from '../api/client';
import { SETTINGS, useDestinations } from '../api/queries';
import type { Distribution } from '../api/types';
import { useServices } from '../services';

type Row = {
  cursor: string;
  distributions: Pick<Distribution, 'status' | 'destination_id' | 'next_attempt_at'>[];
};

const PAGE = 500;
const POLL_MS = 30_000;
/** Beyond this many, a burst of uploads does not have the whole list read for each. */
const FEW = 50;

const QUERY = `query ($cursor: String) {
  jobs(latest: true, delivery: "scheduled", limit: ${PAGE}, cursor: $cursor) {
    cursor
    distributions { status destination_id: destinationId next_attempt_at: nextAttemptAt }
  }
}`;

/** By destination, the earliest time. The summary and the health only count what is under embargo. */
async function readReleases(api: Api): Promise<Record<number, string>> {
  const earliest: Record<number, string> = {};
  let cursor: string | undefined;
  do {
    const { jobs }: { jobs: Row[] } = await api.graphql(QUERY, { cursor });
    for (const delivery of jobs.flatMap(({ distributions }) => distributions)) {
      const { status, destination_id: id, next_attempt_at: at } = delivery;
      if (status === 'scheduled' && at && at <= (earliest[id] ?? at)) earliest[id] = at;
    }
    cursor = jobs[PAGE - 1]?.cursor;
  } while (cursor);
  return earliest;
}

/** When the next of `count` pictures under embargo goes to one of these destinations, unless paused. */
export function useNextRelease(count: number, destinationIds: number[]): string | undefined {
  const { api } = useServices();
  const destinations = useDestinations().data ?? [];
  const { data } = useQuery({
    queryKey: [SETTINGS, 'releases', Math.min(count, FEW)],
    queryFn: () => readReleases(api),
    enabled: count > 0,
    refetchInterval: POLL_MS,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return destinations
    .filter(({ id, enabled }) => enabled && destinationIds.includes(id))
    .flatMap(({ id }) => data?.[id] ?? [])
    .sort()[0];
}
