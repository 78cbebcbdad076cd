import type { UserEvent } from '../../src/domain/users/events';
import type { Profile } from '../../src/domain/users/view';
import { orderOfId, type Projection } from '../projection';

export const usersModel: Projection<Profile, UserEvent> = {
  collection: 'users',
  version: 1,
  events: { UserCreated: true, UserUpdated: true, UserDeleted: true },
  idOf: (event) => event.userId,
  fold(profile, event) {
    switch (event.type) {
      case 'UserCreated':
        return withoutHashes({ ...event.settings, id: event.userId });
      case 'UserUpdated':
        return profile && withoutHashes({ ...profile, ...event.changes });
      case 'UserDeleted':
        return undefined;
    }
  },
  index: ({ id }) => ({ order: orderOfId(id), tags: [] }),
};

function withoutHashes({ id, username, ftpUsername, isAdmin, defaultBundleId }: Profile): Profile {
  return { id, username, ftpUsername, isAdmin, defaultBundleId };
}
