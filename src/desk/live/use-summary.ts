import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Summary } from '../api/types';
import { useServices } from '../services';
import { SUMMARY } from './keys';

/** Refusals make no job, so the subscription does not carry them. */
export const REFUSALS_POLL_MS = 8000;

/** Of one bundle, or of all. The feed has it read again whenever a job changes. */
export function useSummary(bundleId?: number): UseQueryResult<Summary> {
  const { api } = useServices();
  return useQuery({
    queryKey: [...SUMMARY, bundleId],
    queryFn: () => api.get<Summary>(`/api/summary${bundleId ? `?bundle_id=${bundleId}` : ''}`),
    refetchInterval: REFUSALS_POLL_MS,
    // The tab's title is all that shows of a desk in the background.
    refetchIntervalInBackground: true,
    staleTime: 0,
  });
}
