import { bundlesModel } from '../../../projections/folds/bundles';
import { uploadsModel } from '../../../projections/folds/uploads';
import { AppError, notFound } from '../../common/errors';
import type { OtherFiles } from '../../files/other-files';
import type { Download } from '../jobs/details';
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
    private readonly otherFiles: OtherFiles,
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
    const filter = { tags, above: since, descending: true };
    const page = await this.readModels.page(uploadsModel, filter, paging);
    return { ...page, items: await Promise.all(page.items.map((each) => this.#asOnDisk(each))) };
  }

  /** For whoever may see its entry. */
  async file(actor: Actor, id: string): Promise<Download> {
    const [upload] = await this.readModels.get(uploadsModel, [id]);
    const mine = [`user:${upload?.user_id}`, `bundle:${upload?.bundle_id}`];
    const isVisible =
      actor.isAdmin || (await this.#visibleTo(actor)).some((tag) => mine.includes(tag));
    if (!upload || !isVisible) throw notFound('Upload', id);
    if (upload.job_id !== null)
      throw new AppError('not_found', `Upload ${id} made a job: see /api/jobs/${id}/original`);
    if (!(await this.#asOnDisk(upload)).has_file)
      throw new AppError('gone', `The file of upload ${id} is not kept. ${upload.reason}`);
    return { path: this.otherFiles.pathOf(id), filename: upload.filename ?? id };
  }

  /** A file also goes when it is due, or has become a job, and is not in a backup. */
  async #asOnDisk(upload: UploadView): Promise<UploadView> {
    return { ...upload, has_file: upload.has_file && (await this.otherFiles.has(upload.id)) };
  }

  async #visibleTo({ id }: Actor): Promise<string[]> {
    const bundles = await this.readModels.all(bundlesModel, { tags: [[`user:${id}`]] });
    const owned = bundles.filter(({ ownerId }) => ownerId === id);
    return [`user:${id}`, ...owned.map((bundle) => `bundle:${bundle.id}`)];
  }
}
