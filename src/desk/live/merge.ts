import { searchTextOf, wordsOf } from '../../domain/jobs/search';
import type { Job } from '../api/types';

/** A job as a subscription gave it at `at`, or as a request made at `at` found it. */
export interface Sighting {
  job: Job;
  at: number;
}

export interface JobFilter {
  /** Any status, if empty. */
  statuses: readonly Job['status'][];
  bundleId?: number;
  search?: string;
}

export interface JobPage {
  jobs: Job[];
  askedAt: number;
  /** The cursor of the next page. */
  next: string | undefined;
}

export function newestFirst(a: Job, b: Job): number {
  const [first, second] = [`${a.created_at} ${a.id}`, `${b.created_at} ${b.id}`];
  return first === second ? 0 : first > second ? -1 : 1;
}

function matches(job: Job, { statuses, bundleId, search }: JobFilter): boolean {
  if (statuses.length > 0 && !statuses.includes(job.status)) return false;
  if (bundleId !== undefined && job.bundle_id !== bundleId) return false;
  if (!search) return true;
  const text = searchTextOf(job.filename, job.metadata);
  return wordsOf(search).every((word) => text.includes(word));
}

/**
 * Lays live updates over pages that were read. An update that came after a page was asked for
 * wins: if the page is in fact newer, another update is on its way.
 */
export function mergeJobs(pages: JobPage[], updates: Iterable<Sighting>, filter: JobFilter): Job[] {
  const [first, last] = [pages[0], pages.at(-1)];
  if (!first || !last) return [];
  const known = new Map(
    pages.flatMap(({ jobs, askedAt }) =>
      jobs.map((job) => [job.id, { job, at: askedAt }] as const),
    ),
  );
  const horizon = last.next === undefined ? undefined : last.jobs.at(-1);
  for (const update of updates) {
    const { job, at } = update;
    if (at < (known.get(job.id)?.at ?? first.askedAt)) continue;
    if (horizon && newestFirst(job, horizon) > 0) continue;
    if (matches(job, filter)) known.set(job.id, update);
    else known.delete(job.id);
  }
  return [...known.values()].map(({ job }) => job).sort(newestFirst);
}
