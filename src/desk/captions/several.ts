import type { Job } from '../api/types';

export interface Report {
  done: Job[];
  failed: { job: Job; error: Error }[];
}

/** Oldest first. One that fails does not stop the others. */
export async function actOnEach(jobs: Job[], act: (job: Job) => Promise<unknown>): Promise<Report> {
  const report: Report = { done: [], failed: [] };
  for (const job of jobs.toSorted((a, b) => a.created_at.localeCompare(b.created_at))) {
    try {
      await act(job);
      report.done.push(job);
    } catch (error) {
      report.failed.push({ job, error: error as Error });
    }
  }
  return report;
}

/** Each reason once, with all the pictures that it stopped. */
export function reasonsOf({ failed }: Report): [reason: string, filenames: string[]][] {
  const reasons = new Map<string, string[]>();
  for (const { job, error } of failed)
    reasons.set(error.message, [...(reasons.get(error.message) ?? []), job.filename]);
  return [...reasons];
}
