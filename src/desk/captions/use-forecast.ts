import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { issuesOf, type Issue } from '../api/problem';
import type { Job, Preview } from '../api/types';
import { useServices } from '../services';
import { useSettled } from '../ui/settled';
import { previewEdit } from './requests';
import { fieldAt, isSame, type Changes } from './values';

export interface Outlook {
  /** The last that the server gave, which may be for what stood there a moment ago. */
  preview: Preview | undefined;
  isCurrent: boolean;
  /** Only of fields that are still as they were tried. */
  issues: Issue[];
  error: Error | null;
}

/** Tries the edit whenever typing pauses. */
export function useForecast(job: Job, changes: Changes): Outlook {
  const { api } = useServices();
  const typed = JSON.stringify(changes);
  const settled = useSettled(typed);
  const tried = JSON.parse(settled) as Changes;
  const { data, error } = useQuery({
    queryKey: ['forecast', job.id, job.status, settled],
    queryFn: ({ signal }) => previewEdit(api, job, tried, signal),
    gcTime: 0,
  });
  const [latest, setLatest] = useState(data);
  if (data && data !== latest) setLatest(data);
  const issues = issuesOf(error).filter(({ path }) => {
    const name = fieldAt(path);
    return name !== undefined && isSame(tried[name], changes[name]);
  });
  return { preview: latest, isCurrent: typed === settled && data !== undefined, issues, error };
}
