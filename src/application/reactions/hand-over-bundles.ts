import { now } from '../../common/time';
import { peopleOf } from '../../domain/bundles/access';
import { handOver } from '../../domain/bundles/decider';
import type { EventOf } from '../../domain/catalogue';
import { updateRecipient } from '../../domain/recipients/decider';
import { heirAmong } from '../../domain/users/decider';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { Reaction } from './reactions';

interface Dependencies {
  directory: BundleDirectory;
  streams: Streams;
}

/** A deleted user leaves every bundle, and the bundles and recipients that they owned go on working for an admin. */
export function handOverBundles({
  directory,
  streams,
}: Dependencies): Reaction<EventOf<'UserDeleted'>> {
  return {
    name: 'hand-over-bundles',
    events: { UserDeleted: true },
    async react(events) {
      for (const { userId, deletedBy } of events) {
        const heir = heirAmong(await streams.users.load('all'), deletedBy);
        if (!heir) continue;
        const theirs = [...(await directory.current()).bundles.values()].filter((bundle) =>
          peopleOf(bundle).includes(userId),
        );
        for (const { id } of theirs) {
          await streams.bundles.execute(id, (bundle) =>
            bundle ? handOver(bundle, userId, heir.id, now()) : [],
          );
        }
        for (let id = await streams.ids.last('recipient'); id > 0; id--) {
          await streams.recipients.execute(id, (recipient) =>
            recipient?.ownerId === userId
              ? updateRecipient(recipient, { ownerId: heir.id }, now())
              : [],
          );
        }
      }
    },
  };
}
