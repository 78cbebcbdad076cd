import { changesTo, isEmpty } from '../../common/changes';
import { AppError, notFound } from '../../common/errors';
import type { UserEvent, UserSettings } from './events';

export interface User extends UserSettings {
  id: number;
  createdAt: string;
  /** Counts password changes. A token carries it, so a change ends the older tokens. */
  passwordEpoch: number;
}

export interface Users {
  lastId: number;
  all: readonly User[];
}

export const NO_USERS: Users = { lastId: 0, all: [] };

export function evolveUsers(users: Users, event: UserEvent): Users {
  switch (event.type) {
    case 'UserCreated': {
      const user = { ...event.settings, id: event.userId, createdAt: event.at, passwordEpoch: 0 };
      return { lastId: event.userId, all: [...users.all, user] };
    }
    case 'UserUpdated': {
      const step = event.changes.passwordHash === undefined ? 0 : 1;
      const all = users.all.map((user) =>
        user.id === event.userId
          ? { ...user, ...event.changes, passwordEpoch: user.passwordEpoch + step }
          : user,
      );
      return { ...users, all };
    }
    case 'UserDeleted':
      return { ...users, all: users.all.filter(({ id }) => id !== event.userId) };
  }
}

export function userWithId(users: Users, id: number): User | undefined {
  return users.all.find((user) => user.id === id);
}

export function requireUser(users: Users, id: number): User {
  const user = userWithId(users, id);
  if (!user) throw notFound('User', id);
  return user;
}

/** Letter case does not matter in a name: phones and cameras capitalise the first letter. */
export function userNamed(
  users: Users,
  kind: 'username' | 'ftpUsername',
  name: string,
): User | undefined {
  const wanted = foldName(name);
  return users.all.find((user) => foldName(user[kind]) === wanted);
}

export function foldName(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}

export function createUser(users: Users, settings: UserSettings, at: string): UserEvent[] {
  const userId = users.lastId + 1;
  checkNamesFree(users, userId, settings);
  return [{ type: 'UserCreated', at, userId, settings }];
}

export function updateUser(
  users: Users,
  userId: number,
  wanted: Partial<UserSettings>,
  at: string,
): UserEvent[] {
  const user = requireUser(users, userId);
  const changes = changesTo<UserSettings>(user, wanted);
  checkNamesFree(users, userId, changes);
  if (changes.isAdmin === false) checkNotLastAdmin(users, user);
  return isEmpty(changes) ? [] : [{ type: 'UserUpdated', at, userId, changes }];
}

export function deleteUser(
  users: Users,
  userId: number,
  at: string,
  deletedBy?: number,
): UserEvent[] {
  checkNotLastAdmin(users, requireUser(users, userId));
  return [{ type: 'UserDeleted', at, userId, deletedBy }];
}

/** Who gets a deleted user's bundles: the admin who deleted them, or else another. */
export function heirAmong({ all }: Users, deletedBy: number | undefined): User | undefined {
  const admins = all.filter(({ isAdmin }) => isAdmin);
  return admins.find(({ id }) => id === deletedBy) ?? admins[0];
}

function checkNamesFree(users: Users, userId: number, settings: Partial<UserSettings>): void {
  for (const [kind, label] of [
    ['username', 'user name'],
    ['ftpUsername', 'FTP user name'],
  ] as const) {
    const name = settings[kind];
    const holder = name === undefined ? undefined : userNamed(users, kind, name);
    if (holder && holder.id !== userId)
      throw new AppError('conflict', `The ${label} "${holder[kind]}" is taken`);
  }
}

function checkNotLastAdmin(users: Users, user: User): void {
  if (user.isAdmin && !users.all.some((other) => other.isAdmin && other.id !== user.id)) {
    throw new AppError(
      'conflict',
      `${user.username} is the last admin. Make another user an admin first.`,
    );
  }
}
