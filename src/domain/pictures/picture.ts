import type { DuplicatePolicy } from '../bundles/events';
import { isThere, isUnsent, type Distribution } from '../jobs/distribution';
import { distributionOf, hasRoutes, type Job } from '../jobs/job';
import { nameOf, type Image } from './image';

/** What the log says about an image, apart from the job that is being decided on. */
export interface ImageFacts extends Pick<Image, 'withdrawal' | 'restoredBy'> {
  /** Its jobs under any name. */
  jobs: readonly Job[];
  policy: DuplicatePolicy;
}

/** One image under one name in one bundle. */
export interface Picture extends ImageFacts {
  /** Those of `jobs` that have its name, oldest first. */
  uploads: Job[];
  /** Each version's jobs. A version is as new as its first upload, so the newest is the last. */
  versions: Job[][];
  current: Job;
}

export interface Arrival {
  job: Job;
  distribution: Distribution;
  at: string;
  remotePath: string | null;
  /** It may have arrived, or may only have damaged the file before it. */
  isInDoubt: boolean;
}

/** The picture that `job` is an upload of. `job` counts as given, even if the facts have it otherwise. */
export function pictureOf(job: Job, facts: ImageFacts): Picture {
  const jobs = [...facts.jobs.filter(({ id }) => id !== job.id), job].sort((a, b) =>
    a.createdAt + a.id < b.createdAt + b.id ? -1 : 1,
  );
  const uploads = jobs.filter((each) => nameOf(each) === nameOf(job));
  const versions: Job[][] = [];
  for (const upload of uploads) {
    const isNew = upload.isAlwaysNew ?? facts.policy === 'deliver';
    const own = versions.findLast((version) => version.some((each) => isSameVersion(each, upload)));
    if (own && !isNew) own.push(upload);
    else versions.push([upload]);
  }
  const current = (versions.findLast(counts) ?? versions.at(-1))?.at(-1) ?? job;
  return { ...facts, jobs, uploads, versions, current };
}

/** False for a version that somebody cancelled before it arrived anywhere. */
function counts(version: Job[]): boolean {
  return version.some(isLiveOrThere) || !version.slice(-1).some(wasCalledOff);
}

function isLiveOrThere(job: Job): boolean {
  return !hasRoutes(job) || job.distributions.some((each) => isUnsent(each) || isThere(each));
}

/** What only gave way to another version was not called off. */
function wasCalledOff({ distributions, wasStopped }: Job): boolean {
  return (
    wasStopped ||
    (distributions.every(({ status, cause }) => status === 'cancelled' && cause !== 'replaced') &&
      distributions.some(({ cause }) => cause === 'by_user' || cause === 'withdrawn'))
  );
}

/** Whether the job is current, or would be if its version had not been cancelled. */
export function isCurrentOnceAskedFor({ versions }: Picture, job: Job): boolean {
  const own = versions.findIndex((version) => version.at(-1)?.id === job.id);
  return own >= 0 && !versions.slice(own + 1).some(counts);
}

export function firstUploadAt({ uploads, current }: Picture): string {
  return (uploads[0] ?? current).createdAt;
}

export function isSameVersion(a: Job, b: Job): boolean {
  return a.version === b.version;
}

/** Counts from 1. Zero for a job under another name whose bytes this picture never had. */
export function versionNumberOf({ versions }: Picture, job: Job): number {
  const own = versions.findIndex((version) => version.some(({ id }) => id === job.id));
  return (
    1 +
    (own >= 0
      ? own
      : versions.findLastIndex((version) => version.some((each) => isSameVersion(each, job))))
  );
}

/** The files that a destination got from these jobs, or may have got, the last one last. */
export function transfersTo(jobs: readonly Job[], destinationId: number): Arrival[] {
  return jobs
    .flatMap((job): Arrival[] => {
      const distribution = distributionOf(job, destinationId);
      if (!distribution) return [];
      const { deliveredAt: at, remotePath, doubt } = distribution;
      return [
        ...(at === null ? [] : [{ job, distribution, at, remotePath, isInDoubt: false }]),
        ...(doubt ? [{ job, distribution, ...doubt, isInDoubt: true }] : []),
      ];
    })
    .sort((a, b) => a.at.localeCompare(b.at));
}

export function arrivalsAt(jobs: readonly Job[], destinationId: number): Arrival[] {
  return transfersTo(jobs, destinationId).filter(({ isInDoubt }) => !isInDoubt);
}

/** Where `job` must go whatever the rules say: where its picture is or may be, and was sent by hand. */
export function owedBesideTheRules(
  { uploads }: Picture,
  job: Job,
): { by_hand: number[]; correction: number[] } {
  const correction = uploads
    .filter(({ id }) => id !== job.id)
    .flatMap(({ distributions }) => distributions)
    .filter((each) => isThere(each) || each.doubt !== undefined || each.cause === 'unconfirmed')
    .map(({ destinationId }) => destinationId);
  return { by_hand: uploads.flatMap(({ added }) => added), correction };
}
