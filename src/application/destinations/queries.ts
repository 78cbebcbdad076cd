import { destinationsModel } from '../../../projections/folds/destinations';
import { mapPage, pageSchema, type Page } from '../../common/paging';
import type { ReadModels } from '../../../projections/read-models';
import { firstOfEachBundle } from '../bundles/batches';
import type { BundleQueries } from '../bundles/queries';
import { notFound } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import type { Actor } from '../../domain/users/actor';
import { destinationsOn, healthOf, type HealthView } from './health';
import { destinationFilterSchema, type DestinationView } from '../../domain/destinations/schemas';
import type { Destination } from '../../domain/destinations/decider';
import type { GalleryLinks } from '../galleries/links';
import { destinationView } from '../../domain/destinations/view';

export class DestinationQueries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly bundles: BundleQueries,
    private readonly galleryLinks: GalleryLinks,
  ) {}

  readonly #view = (destination: Destination): DestinationView =>
    destinationView(destination, this.galleryLinks.urlOf);

  async list(actor: Actor, input: unknown): Promise<Page<DestinationView>> {
    const { bundle_id: bundleId, ...paging } = parseInput(destinationFilterSchema, input);
    const tags = await this.bundles.scope(actor, bundleId);
    return mapPage(await this.readModels.page(destinationsModel, { tags }, paging), this.#view);
  }

  /** A page for each of several bundles, read together. */
  async listByBundle(
    actor: Actor,
    bundleIds: readonly number[],
    input: unknown,
  ): Promise<Map<number, DestinationView[]>> {
    return firstOfEachBundle(
      await this.bundles.showingJobs(actor, bundleIds),
      parseInput(pageSchema, input),
      async (scope, paging) =>
        mapPage(
          await this.readModels.page(destinationsModel, { tags: [scope] }, paging),
          this.#view,
        ),
    );
  }

  /** Those of `ids` that the actor may read. */
  async getMany(actor: Actor, ids: readonly number[]): Promise<Map<number, DestinationView>> {
    const found = await this.readModels.get(destinationsModel, ids);
    const shown = await this.bundles.showingJobs(
      actor,
      found.map(({ bundleId }) => bundleId),
    );
    return new Map(
      found
        .filter(({ bundleId }) => shown.has(bundleId))
        .map((destination) => [destination.id, this.#view(destination)]),
    );
  }

  async health(actor: Actor, id: number): Promise<HealthView> {
    const { recipient_id: recipientId } = await this.get(actor, id);
    const sharing =
      recipientId === null ? [id] : await destinationsOn(this.readModels, recipientId);
    return healthOf(this.readModels, [id], now(), sharing);
  }

  async get(actor: Actor, id: number): Promise<DestinationView> {
    const [destination] = await this.readModels.get(destinationsModel, [id]);
    if (!destination || !(await this.bundles.showsJobs(actor, destination.bundleId)))
      throw notFound('Destination', id);
    return this.#view(destination);
  }
}
