import { bundlesModel } from '../../../projections/folds/bundles';
import { uploadsModel } from '../../../projections/folds/uploads';
import type { Page } from '../../common/paging';
import type { ReadModels } from '../../../projections/read-models';
import type { BundleQueries } from '../bundles/queries';
import { parseInput } from '../../common/schema';
import type { Actor } from '../../domain/users/actor';
import { uploadFilterSchema, type UploadView } from '../../domain/uploads/schemas';

export class UploadQueries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly bundles: BundleQueries,
  ) {}

  /** Newest first. A user sees their own and those into bundles that they own; an admin sees all. */
  async list(actor: Actor, input: unknown): Promise<Page<UploadView>> {
    const { status, bundle_id, user_id, since, ...paging } = parseInput(uploadFilterSchema, input);
    const tags = bundle_id === undefined ? [] : await this.bundles.scope(actor, bundle_id);
    if (user_id !== undefined) tags.push([`user:${user_id}`]);
    if (!actor.isAdmin) tags.push(await this.#visibleTo(actor));
    // The narrowest group goes first, and refusals are rare.
    if (status === 'refused') tags.unshift(['status:refused']);
    else if (status) tags.push([`status:${status}`]);
    return this.readModels.page(uploadsModel, { tags, above: since, descending: true }, paging);
  }

  async #visibleTo({ id }: Actor): Promise<string[]> {
    const bundles = await this.readModels.all(bundlesModel, { tags: [[`user:${id}`]] });
    const owned = bundles.filter(({ ownerId }) => ownerId === id);
    return [`user:${id}`, ...owned.map((bundle) => `bundle:${bundle.id}`)];
  }
}
