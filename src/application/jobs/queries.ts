import type { z } from 'zod';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { notFound } from '../../common/errors';
import { mapPage, type Page } from '../../common/paging';
import { parseInput } from '../../common/schema';
import { searchable } from '../../common/searchable';
import type { Job } from '../../domain/jobs/job';
import { jobFilterSchema, type JobView } from '../../domain/jobs/schemas';
import { jobView } from '../../domain/jobs/view';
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

  async #page(
    scope: string[][],
    { status, destination_id, since, until, q, ...paging }: z.infer<typeof jobFilterSchema>,
  ): Promise<Page<JobView>> {
    const tags = [...scope];
    if (destination_id !== undefined) tags.unshift([`destination:${destination_id}`]);
    // Nearly every job is completed, while any other status is rare and so the narrowest tag.
    if (status === 'completed') tags.push(['status:completed']);
    else if (status) tags.unshift([`status:${status}`]);
    const filter = {
      tags,
      text: q && searchable(q.trim()),
      above: since,
      below: until && `${until}~`,
      descending: true,
    };
    return mapPage(await this.readModels.page(jobsModel, filter, paging), (job) => this.#view(job));
  }

  async get(actor: Actor, id: string): Promise<JobView> {
    const [job] = await this.readModels.get(jobsModel, [id]);
    if (!job || !(await this.bundles.showsJobs(actor, job.bundleId))) throw notFound('Job', id);
    return this.#view(job);
  }

  #view(job: Job): JobView {
    return jobView(job, this.workflowUrlOf(job.id));
  }
}
