import { bundlesModel } from '../../../projections/folds/bundles';
import { usersModel } from '../../../projections/folds/users';
import { mapPage, orderOfCursor, pageSchema, type Page } from '../../common/paging';
import { orderOfId } from '../../../projections/projection';
import type { ReadModels } from '../../../projections/read-models';
import { notFound } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { peopleOf } from '../../domain/bundles/access';
import type { PhotographerView } from '../../domain/summary/schemas';
import { requireAdmin, type Actor } from '../../domain/users/actor';
import type { UserView } from '../../domain/users/schemas';
import { userView } from '../../domain/users/view';

export class UserQueries {
  constructor(private readonly readModels: ReadModels) {}

  /** An admin sees everyone; others see themselves. */
  async list(actor: Actor, input: unknown): Promise<Page<UserView>> {
    const paging = parseInput(pageSchema, input);
    if (!actor.isAdmin) {
      const isPast =
        paging.cursor !== undefined && orderOfCursor(paging.cursor) >= orderOfId(actor.id);
      return { items: isPast ? [] : [await this.get(actor, actor.id)], nextCursor: null };
    }
    return mapPage(await this.readModels.page(usersModel, {}, paging), userView);
  }

  /** The people whose pictures the actor may see: those of their bundles. */
  async photographers(actor: Actor): Promise<PhotographerView[]> {
    const bundles = actor.isAdmin
      ? []
      : await this.readModels.all(bundlesModel, { tags: [[`user:${actor.id}`]] });
    const users = actor.isAdmin
      ? await this.readModels.all(usersModel)
      : await this.readModels.get(usersModel, [
          ...new Set([actor.id, ...bundles.flatMap(peopleOf)]),
        ]);
    return users
      .map(({ id, username }) => ({ id, username }))
      .sort((a, b) => a.username.localeCompare(b.username));
  }

  async get(actor: Actor, id: number): Promise<UserView> {
    if (id !== actor.id) requireAdmin(actor, 'read another user');
    const [user] = await this.readModels.get(usersModel, [id]);
    if (!user) throw notFound('User', id);
    return userView(user);
  }
}
