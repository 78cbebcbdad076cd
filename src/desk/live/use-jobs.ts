import {
  useInfiniteQuery,
  useQuery,
  type InfiniteData,
  type QueryClient,
} from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import type { Api } from '../api/client';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { useStore } from '../store';
import { serverFilterOf, type JobFilter } from './filter';
import { JOB_FIELDS } from './job-fields';
import { JOBS } from './keys';
import { mergeJobs, newestFirst, type JobPage, type Sighting } from './merge';

export interface Loading<Data> {
  data: Data | undefined;
  error: Error | null;
  refetch(): unknown;
}

export interface JobList extends Loading<Job[]> {
  hasMore: boolean;
  isFetching: boolean;
  loadMore: () => void;
}

/** Within GraphQL's limits on fields and cost. */
const LISTS_AT_ONCE = 15;

/** The API filters by one destination, so each is asked for from the same cursor. */
async function readPage(
  api: Api,
  filter: JobFilter,
  paging: { limit: number; cursor: string | undefined },
): Promise<JobPage> {
  const lists = (filter.destinationIds ?? [undefined]).map((destinationId, index) => {
    const given = argumentsOf({ ...serverFilterOf(filter), destinationId, ...paging });
    return `list${index}: jobs(${given}) { cursor ...job }`;
  });
  const askedAt = performance.now();
  const requests: Promise<Record<string, (Job & { cursor: string })[]>>[] = [];
  while (lists.length > 0)
    requests.push(api.graphql(`{ ${lists.splice(0, LISTS_AT_ONCE).join(' ')} } ${JOB_FIELDS}`, {}));
  const found = (await Promise.all(requests)).flatMap((answer) => Object.values(answer).flat());
  const jobs = found.sort(newestFirst).slice(0, paging.limit);
  return { jobs, askedAt, next: jobs[paging.limit - 1]?.cursor };
}

/** JSON writes strings, numbers and flags as GraphQL does. Only `status` is an enum. */
function argumentsOf(values: Record<string, string | number | boolean | undefined>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${name === 'status' ? value : JSON.stringify(value)}`)
    .join(' ');
}

/** Each picture's current job, newest first, and live. `filter` must keep its identity between renders. */
export function useJobs(filter: JobFilter, limit: number): JobList {
  const { api, feed } = useServices();
  const updates = useStore(feed.updates);
  const { data, error, refetch, isFetching, hasNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey: [JOBS, 'list', filter, limit],
    queryFn: ({ pageParam }) => readPage(api, filter, { limit, cursor: pageParam }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
    staleTime: Infinity,
  });
  return {
    data: useMemo(
      () => data && mergeJobs(data.pages, updates.values(), filter),
      [data, updates, filter],
    ),
    error,
    refetch,
    isFetching,
    hasMore: hasNextPage,
    loadMore: () => void fetchNextPage({ cancelRefetch: false }),
  };
}

/** Reads on until the list has `wanted` jobs, even if catching up interrupts a page. */
export function useFilled(
  { data, error, hasMore, isFetching, loadMore }: JobList,
  wanted: number,
): void {
  useEffect(() => {
    if (data && data.length < wanted && hasMore && !isFetching && !error) loadMore();
  });
}

/** A job that a list has read, to show while it is asked for. */
function listed(queries: QueryClient, id: string): Sighting | undefined {
  return queries
    .getQueriesData<InfiniteData<JobPage>>({ queryKey: [JOBS, 'list'] })
    .flatMap(([, data]) => data?.pages ?? [])
    .flatMap(({ jobs, askedAt }) =>
      jobs.filter((job) => job.id === id).map((job) => ({ job, at: askedAt })),
    )
    .sort((a, b) => b.at - a.at)[0];
}

export function useJob(id: string): Loading<Job> {
  const { api, feed, queries } = useServices();
  const update = useStore(feed.updates).get(id);
  const { data, error, refetch } = useQuery<Sighting>({
    queryKey: [JOBS, 'one', id],
    queryFn: async () => ({
      at: performance.now(),
      job: await api.get<Job>(`/api/jobs/${encodeURIComponent(id)}`),
    }),
    placeholderData: () => listed(queries, id),
  });
  return { data: update && update.at > (data?.at ?? 0) ? update.job : data?.job, error, refetch };
}
