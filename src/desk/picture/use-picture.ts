import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { SETTINGS } from '../api/queries';
import type { Job, JobEvent, Picture } from '../api/types';
import { useServices } from '../services';
import { useStore } from '../store';

/** Read again after a command, and whenever any job of the picture changes. */
function useAbout<Answer>(job: Job, part: string): UseQueryResult<Answer> {
  const { api, feed } = useServices();
  const changes = [...useStore(feed.updates).values()]
    .filter((update) => update.job.picture_id === job.picture_id)
    .map(({ at }) => at);
  const path = `/api/jobs/${job.id}/${part}`;
  return useQuery({
    queryKey: [SETTINGS, path, job, changes],
    queryFn: () => api.get<Answer>(path),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}

export const usePicture = (job: Job): UseQueryResult<Picture> => useAbout(job, 'picture');
export const useHistory = (job: Job): UseQueryResult<JobEvent[]> => useAbout(job, 'events');
