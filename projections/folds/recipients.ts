import { withoutSecrets } from '../../src/domain/destinations/connection';
import { evolveRecipient, type Recipient } from '../../src/domain/recipients/decider';
import type { RecipientEvent } from '../../src/domain/recipients/events';
import { orderOfId, type Projection } from '../projection';

export const recipientsModel: Projection<Recipient, RecipientEvent> = {
  collection: 'recipients',
  version: 1,
  events: { RecipientCreated: true, RecipientUpdated: true, RecipientDeleted: true },
  idOf: (event) => event.recipientId,
  fold(before, event) {
    const recipient = evolveRecipient(before, event);
    return recipient && withoutSecrets(recipient);
  },
  index: ({ id, ownerId }) => ({ order: orderOfId(id), tags: [`user:${ownerId}`] }),
};
