import type { EventOf } from '../../domain/catalogue';
import type { RecipientLinks } from '../recipients/links';
import type { Reaction } from './reactions';

type Change = EventOf<
  'RecipientUpdated' | 'RecipientDeleted' | 'DestinationCreated' | 'DestinationUpdated'
>;

/** Whoever changes a recipient updates its destinations at once. This makes up for a crash, or a link made meanwhile. */
export function followRecipients(links: RecipientLinks): Reaction<Change> {
  return {
    name: 'follow-recipients',
    events: {
      RecipientUpdated: true,
      RecipientDeleted: true,
      DestinationCreated: true,
      DestinationUpdated: true,
    },
    async react(events) {
      const ids = events.flatMap((event) => {
        if (event.type === 'DestinationCreated') return event.settings.recipientId ?? [];
        return (event.type === 'DestinationUpdated' ? event.changes : event).recipientId ?? [];
      });
      for (const id of new Set(ids)) await links.spread(id);
    },
  };
}
