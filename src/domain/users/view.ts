import type { UserSettings } from './events';
import type { UserView } from './schemas';

export type Profile = Omit<UserSettings, 'passwordHash' | 'ftpPasswordHash'> & { id: number };

export function userView(user: Profile): UserView {
  return {
    id: user.id,
    username: user.username,
    is_admin: user.isAdmin,
    ftp_username: user.ftpUsername,
    default_bundle_id: user.defaultBundleId,
  };
}
