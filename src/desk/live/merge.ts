import type { Job } from '../api/types';
import { matches, type JobFilter } from './filter';

/** A job as a subscription gave it at `at`, or as a request made at `at` found it. */
export interface Sighting {
  job: Job;
  at: number;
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
    known.set(job.id, update);
  }
  // A correction is heard of a moment before the job that it replaces says so.
  const pictures = new Set<string>();
  return [...known.values()]
    .map(({ job }) => job)
    .filter((job) => matches(job, filter))
    .sort(newestFirst)
    .filter(({ picture_id }) => !pictures.has(picture_id) && pictures.add(picture_id));
}
