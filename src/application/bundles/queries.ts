import { bundlesModel } from '../../../projections/folds/bundles';
import type { ReadModels } from '../../../projections/read-models';
import { notFound } from '../../common/errors';
import { mapPage, type Page } from '../../common/paging';
import { parseInput } from '../../common/schema';
import { mayRead, mayReadJobs, requireReadable } from '../../domain/bundles/access';
import { bundleFilterSchema, type BundleView } from '../../domain/bundles/schemas';
import { bundleView } from '../../domain/bundles/view';
import type { Actor } from '../../domain/users/actor';

export class BundleQueries {
  constructor(private readonly readModels: ReadModels) {}

  async list(actor: Actor, input: unknown): Promise<Page<BundleView>> {
    const { archived, ...paging } = parseInput(bundleFilterSchema, input);
    const tags = [
      ...liveTags(actor),
      ...(archived === undefined ? [] : [[`archived:${String(archived)}`]]),
    ];
    const page = await this.readModels.page(bundlesModel, { tags }, paging);
    return mapPage(page, bundleView);
  }

  async get(actor: Actor, id: number): Promise<BundleView> {
    const [bundle] = await this.readModels.get(bundlesModel, [id]);
    return bundleView(requireReadable(actor, bundle, id));
  }

  /** Those of `ids` that the actor may read. */
  async getMany(actor: Actor, ids: readonly number[]): Promise<Map<number, BundleView>> {
    const bundles = await this.readModels.get(bundlesModel, ids);
    return new Map(
      bundles
        .filter((bundle) => mayRead(actor, bundle))
        .map((bundle) => [bundle.id, bundleView(bundle)]),
    );
  }

  /** The tag groups that keep a list of jobs or destinations to the actor's bundles, or to one of them. */
  async scope(actor: Actor, bundleId: number | undefined): Promise<string[][]> {
    if (bundleId !== undefined) {
      if (!(await this.showsJobs(actor, bundleId))) throw notFound('Bundle', bundleId);
      return [[`bundle:${bundleId}`]];
    }
    if (actor.isAdmin) return [];
    const ids = await this.readModels.ids(bundlesModel, { tags: [[`user:${actor.id}`]] });
    return [ids.map((id) => `bundle:${id}`)];
  }

  async showsJobs(actor: Actor, bundleId: number): Promise<boolean> {
    return (await this.showingJobs(actor, [bundleId])).has(bundleId);
  }

  /** Those of `ids` whose jobs and destinations the actor may read. */
  async showingJobs(actor: Actor, ids: readonly number[]): Promise<Set<number>> {
    const bundles = await this.readModels.get(bundlesModel, [...new Set(ids)]);
    return new Set(bundles.filter((bundle) => mayReadJobs(actor, bundle)).map(({ id }) => id));
  }
}

function liveTags(actor: Actor): string[][] {
  return actor.isAdmin ? [['live']] : [[`user:${actor.id}`], ['live']];
}
