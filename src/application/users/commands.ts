import { AppError, invalid } from '../../common/errors';
import { withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { didYouMean } from '../../common/validation';
import { mayRead } from '../../domain/bundles/access';
import { requireAdmin, type Actor } from '../../domain/users/actor';
import {
  createUser,
  deleteUser,
  requireUser,
  updateUser,
  userNamed,
} from '../../domain/users/decider';
import type { UserSettings } from '../../domain/users/events';
import {
  newUserSchema,
  passwordSchema,
  userChangesSchema,
  type CreatedUserView,
  type UserView,
} from '../../domain/users/schemas';
import { userView } from '../../domain/users/view';
import type { Streams } from '../log/streams';
import type { Reactions } from '../reactions/reactions';
import { generatePassword, hashPassword } from './passwords';

export interface AdminPasswords {
  password: string;
  ftpPassword: string;
}

export class UserCommands {
  constructor(
    private readonly streams: Streams,
    private readonly reactions: Reactions,
  ) {}

  /** Makes `admin` on the very first start, and says whether it did. */
  async createFirstAdmin({ password, ftpPassword }: AdminPasswords): Promise<boolean> {
    if ((await this.streams.users.load('all')).lastId > 0) return false;
    const settings: UserSettings = {
      username: 'admin',
      ftpUsername: 'admin_ftp',
      isAdmin: true,
      defaultBundleId: null,
      passwordHash: await hashPassword(password),
      ftpPasswordHash: await hashPassword(ftpPassword),
    };
    const users = await this.streams.users.execute('all', (state) =>
      state.lastId > 0 ? [] : createUser(state, settings, now()),
    );
    return users.all[0]?.passwordHash === settings.passwordHash;
  }

  async create(actor: Actor, input: unknown): Promise<CreatedUserView> {
    requireAdmin(actor, 'create users');
    const given = parseInput(newUserSchema, input);
    await this.#checkDefaultBundle(actor, given.default_bundle_id);
    const ftpPassword = given.ftp_password ?? generatePassword();
    const settings: UserSettings = {
      username: given.username,
      ftpUsername: given.ftp_username ?? `${given.username}_ftp`,
      isAdmin: given.is_admin ?? false,
      defaultBundleId: given.default_bundle_id ?? null,
      passwordHash: await hashPassword(given.password),
      ftpPasswordHash: await hashPassword(ftpPassword),
    };
    const { lastId } = await this.streams.users.execute('all', (state) =>
      createUser(state, settings, now()),
    );
    const view = userView({ ...settings, id: lastId });
    return given.ftp_password === undefined ? { ...view, ftp_password: ftpPassword } : view;
  }

  async update(actor: Actor, id: number, input: unknown): Promise<UserView> {
    if (id !== actor.id) requireAdmin(actor, 'change another user');
    const given = parseInput(userChangesSchema, withoutKeys(input, ['id']));
    const user = requireUser(await this.streams.users.load('all'), id);
    const current = userView(user);
    for (const key of ['username', 'ftp_username', 'is_admin'] as const) {
      if (given[key] !== undefined && given[key] !== current[key])
        requireAdmin(actor, `change ${key}`);
    }
    if (given.default_bundle_id !== user.defaultBundleId)
      await this.#checkDefaultBundle(actor, given.default_bundle_id);
    return change(this.streams, id, {
      ...(actor.isAdmin && {
        username: given.username,
        ftpUsername: given.ftp_username,
        isAdmin: given.is_admin,
      }),
      defaultBundleId: given.default_bundle_id,
      passwordHash: given.password && (await hashPassword(given.password)),
      ftpPasswordHash: given.ftp_password && (await hashPassword(given.ftp_password)),
    });
  }

  /** The user's bundles go on working, and pass to an admin. */
  async delete(actor: Actor, id: number): Promise<void> {
    requireAdmin(actor, 'delete users');
    await this.streams.users.execute('all', (state) => deleteUser(state, id, now(), actor.id));
    await this.reactions.settle();
  }

  async #checkDefaultBundle(actor: Actor, bundleId: number | null | undefined): Promise<void> {
    if (typeof bundleId !== 'number') return;
    if (!mayRead(actor, await this.streams.bundles.load(bundleId))) {
      throw invalid([{ path: 'default_bundle_id', message: `bundle ${bundleId} does not exist` }]);
    }
  }
}

/** For whoever has a shell on the server, so there is no actor. */
export async function resetPassword(
  streams: Streams,
  username: string,
  password: string,
  kind: 'api' | 'ftp',
): Promise<UserView> {
  const users = await streams.users.load('all');
  const user = userNamed(users, 'username', username);
  if (!user) {
    const hint = didYouMean(
      username,
      users.all.map((known) => known.username),
    );
    throw new AppError('not_found', `No user is named "${username}".${hint}`);
  }
  const hash = await hashPassword(parseInput(passwordSchema, password, ['password']));
  return change(
    streams,
    user.id,
    kind === 'api' ? { passwordHash: hash } : { ftpPasswordHash: hash },
  );
}

async function change(
  streams: Streams,
  id: number,
  wanted: Partial<UserSettings>,
): Promise<UserView> {
  const users = await streams.users.execute('all', (state) => updateUser(state, id, wanted, now()));
  return userView(requireUser(users, id));
}
