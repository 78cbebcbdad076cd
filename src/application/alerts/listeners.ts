import type { Listener } from '../../domain/alerts/news';
import { userWithId } from '../../domain/users/decider';
import type { Streams } from '../log/streams';

/** Every channel whose owner still exists. */
export async function listenersIn(streams: Streams): Promise<Listener[]> {
  const channels = await streams.channels.load('all');
  if (channels.length === 0) return [];
  const users = await streams.users.load('all');
  return channels.flatMap((channel) => {
    const user = userWithId(users, channel.ownerId);
    return user
      ? { channel, owner: { id: user.id, username: user.username, isAdmin: user.isAdmin } }
      : [];
  });
}
