import { bundlesModel } from '../../../projections/folds/bundles';
import { acceptedTag, uploadsModel, type StoredUpload } from '../../../projections/folds/uploads';
import { usersModel } from '../../../projections/folds/users';
import { orderOfTime } from '../../../projections/projection';
import { AppError, notFound } from '../../common/errors';
import type { OtherFiles } from '../../files/other-files';
import type { Download } from '../jobs/details';
import {
  cursorOfOrder,
  DEFAULT_PAGE_SIZE,
  MAX_PAGE_SIZE,
  orderOfCursor,
  type Page,
  type Paging,
} from '../../common/paging';
import { DAY_MS } from '../../common/time';
import type { Streams } from '../log/streams';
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
    private readonly dismissals: Streams['dismissals'],
  ) {}

  /** Newest first. A user sees their own and those into bundles that they own; an admin sees all. */
  async list(actor: Actor, input: unknown): Promise<Page<UploadView>> {
    const { status, bundle_id, user_id, since, unresolved, ...paging } = parseInput(
      uploadFilterSchema,
      input,
    );
    if (unresolved) {
      const refusals = (await this.unresolved(actor, bundle_id)).filter(
        (each) =>
          each.user_id === (user_id ?? each.user_id) &&
          each.created_at >= (since ?? '') &&
          each.status === (status ?? 'refused'),
      );
      return pageOf(refusals, paging);
    }
    const tags = bundle_id === undefined ? [] : await this.bundles.scope(actor, bundle_id);
    if (user_id !== undefined) tags.push([`user:${user_id}`]);
    if (!actor.isAdmin) tags.push(await this.#visibleTo(actor));
    // The narrowest group goes first, and refusals are rare.
    if (status === 'refused') tags.unshift(['status:refused']);
    else if (status) tags.push([`status:${status}`]);
    const filter = { tags, above: since, descending: true };
    const page = await this.readModels.page(uploadsModel, filter, paging);
    return { ...page, items: await this.#views(page.items) };
  }

  /** The last day's refusals that were neither made good nor dismissed, newest first. */
  async unresolved(actor: Actor, bundleId: number | undefined): Promise<UploadView[]> {
    await this.bundles.scope(actor, bundleId);
    const dismissed = `${await this.dismissals.load(actor.id)}~`;
    const yesterday = new Date(Date.now() - DAY_MS).toISOString();
    const tags = [['status:refused'], ...(actor.isAdmin ? [] : [await this.#visibleTo(actor)])];
    const above = dismissed !== '~' && dismissed > yesterday ? dismissed : yesterday;
    const { items } = await this.readModels.page(
      uploadsModel,
      { tags, above, descending: true },
      { limit: MAX_PAGE_SIZE },
    );
    // A camera sends a cut picture again by itself, and any picture shows that its login works.
    const lastAccepted = new Map<string, string>();
    const open = [];
    for (const refusal of items) {
      const { user_id, filename, bundle_id, created_at } = refusal;
      if (bundleId !== undefined && (bundle_id ?? bundleId) !== bundleId) continue;
      const proof =
        filename === null
          ? [`user:${user_id}`, 'status:accepted']
          : [acceptedTag(user_id, filename)];
      const key = proof.join();
      if (!lastAccepted.has(key)) {
        const filter = { tags: proof.map((tag) => [tag]), above, descending: true };
        const [last] = (await this.readModels.page(uploadsModel, filter, { limit: 1 })).items;
        lastAccepted.set(key, last?.created_at ?? '');
      }
      if ((lastAccepted.get(key) ?? '') < created_at) open.push(refusal);
    }
    return this.#views(open);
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
    if (!(await this.#hasFile(upload)))
      throw new AppError('gone', `The file of upload ${id} is not kept. ${upload.reason}`);
    return { path: this.otherFiles.pathOf(id), filename: upload.filename ?? id };
  }

  async #views(uploads: StoredUpload[]): Promise<UploadView[]> {
    const users = await this.readModels.get(usersModel, [
      ...new Set(uploads.map((each) => each.user_id)),
    ]);
    const names = new Map(users.map(({ id, username }) => [id, username]));
    return Promise.all(
      uploads.map(async (upload) => ({
        ...upload,
        uploader: names.get(upload.user_id) ?? null,
        has_file: await this.#hasFile(upload),
      })),
    );
  }

  /** A file also goes when it is due, or has become a job, and is not in a backup. */
  async #hasFile({ id, has_file }: StoredUpload): Promise<boolean> {
    return has_file && (await this.otherFiles.has(id));
  }

  async #visibleTo({ id }: Actor): Promise<string[]> {
    const bundles = await this.readModels.all(bundlesModel, { tags: [[`user:${id}`]] });
    const owned = bundles.filter(({ ownerId }) => ownerId === id);
    return [`user:${id}`, ...owned.map((bundle) => `bundle:${bundle.id}`)];
  }
}

function pageOf(
  newestFirst: UploadView[],
  { limit = DEFAULT_PAGE_SIZE, cursor }: Paging,
): Page<UploadView> {
  const orderOf = ({ created_at, id }: UploadView) => orderOfTime(created_at, id);
  const rest = newestFirst.filter((each) => !cursor || orderOf(each) < orderOfCursor(cursor));
  const last = rest.length > limit ? rest[limit - 1] : undefined;
  return { items: rest.slice(0, limit), nextCursor: last ? cursorOfOrder(orderOf(last)) : null };
}
