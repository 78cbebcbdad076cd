import { connectionView } from '../destinations/connection';
import type { Recipient } from './decider';
import type { RecipientView } from './schemas';

export function recipientView(recipient: Recipient): RecipientView {
  return {
    id: recipient.id,
    name: recipient.name,
    owner_id: recipient.ownerId,
    ...connectionView(recipient),
    created_at: recipient.createdAt,
    updated_at: recipient.updatedAt,
  };
}
