import { count, listed } from '../words/format';
import { isRetriable } from '../words/statuses';
import type { Api } from './client';
import { Problem } from './problem';
import type { RightsOf } from './rights';
import type { Job } from './types';

export function send(api: Api, job: Job, destinationIds: number[]): Promise<unknown> {
  return api.post(`/api/jobs/${job.id}/send`, { destination_ids: destinationIds });
}

export function retry(api: Api, job: Job): Promise<unknown> {
  return api.post(`/api/jobs/${job.id}/retry`, {});
}

/** The destinations that somebody kept it from. A retry of the job would send it there too. */
export function keptFrom({ distributions }: Job): string[] {
  return distributions
    .filter(({ status, cause }) => status === 'cancelled' && cause === 'by_user')
    .map(({ destination_name }) => destination_name);
}

export function hasMoreToSend(job: Job): boolean {
  const { withdrawn, status, near_misses, distributions } = job;
  const isAstray = status === 'unrouted' || near_misses.length > 0;
  const wasStopped = distributions.some(({ cause }) => cause === 'withdrawn');
  const isEmpty = status === 'cancelled' && distributions.length === 0;
  return (
    !withdrawn &&
    (isAstray || wasStopped || isEmpty || job.error !== null || distributions.some(isRetriable))
  );
}

/** A retry that never undoes a "Don't send", not even one of a moment ago: it reads the job first. */
export async function retryUnsent(api: Api, { id }: Job, canSend: boolean): Promise<unknown> {
  const job = await api.get<Job>(`/api/jobs/${id}`);
  if (keptFrom(job).length === 0) return retry(api, job);
  const unsent = job.distributions.filter(isRetriable).map((each) => each.destination_id);
  if (unsent.length > 0 && canSend) return send(api, job, unsent);
  throw new Problem(
    `A retry would also send it to ${listed(keptFrom(job))}, which was cancelled. Confirm that on the picture’s page.`,
  );
}

export function retryAll(api: Api, jobs: Job[], rightsOf: RightsOf): Promise<void> {
  return forEachPicture(jobs, (job) => retryUnsent(api, job, rightsOf(job).canSend));
}

/** Oldest first. One that is refused does not stop the others, and is named at the end. */
export async function forEachPicture(
  jobs: Job[],
  act: (job: Job) => Promise<unknown>,
): Promise<void> {
  const failures: string[] = [];
  for (const job of jobs.toSorted((a, b) => a.created_at.localeCompare(b.created_at))) {
    try {
      await act(job);
    } catch (error) {
      if (jobs.length === 1) throw error;
      failures.push(`${job.filename}: ${(error as Error).message}`);
    }
  }
  if (failures.length > 0)
    throw new Problem(
      `This did not work for ${failures.length} of ${count(jobs.length, 'picture')}. ${failures[0]}`,
    );
}
