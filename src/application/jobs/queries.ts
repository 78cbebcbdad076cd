import type { z } from 'zod';
import { deliveryTags, jobsModel, TROUBLE_TAG } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { notFound } from '../../common/errors';
import { mapPage, type Page } from '../../common/paging';
import { parseInput } from '../../common/schema';
import type { Job } from '../../domain/jobs/job';
import { jobFilterSchema, type JobView } from '../../domain/jobs/schemas';
import { wordsOf } from '../../domain/jobs/search';
import { jobView } from '../../domain/jobs/view';
import { pictureIdOf } from '../../domain/pictures/image';
import type { Actor } from '../../domain/users/actor';
import { firstOfEachBundle } from '../bundles/batches';
import type { BundleQueries } from '../bundles/queries';

export class JobQueries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly bundles: BundleQueries,
    private readonly workflowUrlOf: (jobId: string) => string | null,
  ) {}

  async list(actor: Actor, input: unknown): Promise<Page<JobView>> {
    const { bundle_id, ...filter } = parseInput(jobFilterSchema, input);
    return this.#page(await this.bundles.scope(actor, bundle_id), filter);
  }

  /** A page for each of several bundles, read together. */
  async listByBundle(
    actor: Actor,
    bundleIds: readonly number[],
    input: unknown,
  ): Promise<Map<number, JobView[]>> {
    const filter = parseInput(jobFilterSchema, input);
    return firstOfEachBundle(
      await this.bundles.showingJobs(actor, bundleIds),
      filter,
      (scope, paging) => this.#page([scope], { ...filter, ...paging }),
    );
  }

  async #page(scope: string[][], given: z.infer<typeof jobFilterSchema>): Promise<Page<JobView>> {
    const { since, until, q = '', limit, cursor } = given;
    const [tags, paging] = [tagsFor(given, scope), { limit, cursor }];
    const filter = {
      tags,
      text: wordsOf(q),
      above: since,
      below: until && `${until}~`,
      descending: true,
    };
    return mapPage(await this.readModels.page(jobsModel, filter, paging), (job) => this.#view(job));
  }

  async get(actor: Actor, id: string): Promise<JobView> {
    return this.#view(await this.stored(actor, id));
  }

  async stored(actor: Actor, id: string): Promise<Job> {
    const [job] = await this.readModels.get(jobsModel, [id]);
    if (!job || !(await this.bundles.showsJobs(actor, job.bundleId))) throw notFound('Job', id);
    return job;
  }

  /** For the pictures of jobs that the caller has been shown. */
  async versionCounts(pictureIds: readonly string[]): Promise<Map<string, number>> {
    const tags = [pictureIds.map((id) => `picture:${id}`)];
    const versions = new Map<string, Set<string>>();
    for (const job of await this.readModels.all(jobsModel, { tags })) {
      const id = pictureIdOf(job);
      versions.set(id, (versions.get(id) ?? new Set<string>()).add(job.version));
    }
    return new Map([...versions].map(([id, { size }]) => [id, size]));
  }

  #view(job: Job): JobView {
    return jobView(job, this.workflowUrlOf(job.id));
  }
}

/** The narrowest group first. */
function tagsFor(filter: z.infer<typeof jobFilterSchema>, scope: string[][]): string[][] {
  const { status, destination_id, delivery, user_id, picture_id, latest, trouble } = filter;
  const one = (prefix: string, value: string | number | undefined) =>
    value === undefined ? [] : [[`${prefix}${value}`]];
  // Nearly every job is completed, while any other status is rare.
  const [rare, usual] = status === 'completed' ? [undefined, status] : [status, undefined];
  return [
    ...one('picture:', picture_id),
    ...one(TROUBLE_TAG, trouble),
    ...(delivery ? [deliveryTags(delivery, destination_id ?? 'any')] : []),
    ...one('status:', rare),
    ...one('destination:', destination_id),
    ...one('user:', user_id),
    ...scope,
    ...one('status:', usual),
    ...(latest ? [['latest']] : []),
  ];
}
