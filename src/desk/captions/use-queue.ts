import { useMemo, useState } from 'react';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { PAGE_SIZE } from '../board/address';
import { useAddress } from '../board/use-address';
import { newestFirst } from '../live/merge';
import { useFilled, useJobs, type Loading } from '../live/use-jobs';
import { useServices } from '../services';
import { useStore } from '../store';
import { IN_REVIEW, queueFilterOf } from './address';

/** The API lists the newest first, so the whole list is read to find the oldest. */
const MOST_READ = 1000;

export interface Queue extends Loading<Job[]> {
  /** What has been read so far, oldest first. `data` is the same once it is all there. */
  jobs: Job[];
  isReview: boolean;
  /** Takes a picture out at once, long before the server's list says so, or puts it back. */
  setDone: (pictureId: string, isDone: boolean) => void;
}

/** The pictures that wait for this user's captions. */
export function useQueue(): Queue {
  const { filter: board } = useAddress();
  const filter = useMemo(() => queueFilterOf(board), [board]);
  const list = useJobs(filter, PAGE_SIZE);
  useFilled(list, MOST_READ);
  const rightsOf = useRights();
  const drafts = useStore(useServices().outbox.drafts.all);
  const [done, setDone] = useState<Record<string, boolean>>({});
  const waits = ({ picture_id }: Job): boolean => {
    const { order, failure } = drafts[picture_id] ?? {};
    return order ? order.kind === 'bring_back' : failure !== undefined || !done[picture_id];
  };
  const jobs = (list.data ?? []).filter((job) => rightsOf(job).canAct && waits(job)).reverse();
  const isWhole = list.data && (!list.hasMore || list.data.length >= MOST_READ);
  return {
    jobs,
    data: isWhole ? jobs : undefined,
    error: list.error,
    refetch: () => list.refetch(),
    isReview: filter.trouble === IN_REVIEW,
    setDone: (pictureId, isDone) => setDone((before) => ({ ...before, [pictureId]: isDone })),
  };
}

/** The others, in the order in which they follow `job`: the newer ones, then those passed over. */
export function following(jobs: Job[], job: Job): Job[] {
  const others = jobs.filter(({ picture_id }) => picture_id !== job.picture_id);
  const isNewer = (other: Job): boolean => newestFirst(other, job) < 0;
  return [...others.filter(isNewer), ...others.filter((other) => !isNewer(other))];
}
