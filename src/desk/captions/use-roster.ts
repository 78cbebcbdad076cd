import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { SETTINGS } from '../api/queries';
import type { Bundle } from '../api/types';
import { useServices } from '../services';
import { readCodeFiles } from './requests';
import { NO_ROSTER, rosterOf, type Roster } from './roster';

/** The bundle's codes. Nothing until they have been asked for once. */
export function useRoster(bundle: Bundle | undefined): Roster | undefined {
  const { api } = useServices();
  const { data, isFetched } = useQuery({
    queryKey: [SETTINGS, 'roster', bundle?.id],
    queryFn: () => (bundle ? readCodeFiles(api, bundle.id) : []),
    staleTime: 30_000,
  });
  const delimiter = bundle?.code_delimiter ?? NO_ROSTER.delimiter;
  const roster = useMemo(() => rosterOf(data ?? [], delimiter), [data, delimiter]);
  return isFetched ? roster : undefined;
}
