import type { ConnectionSettings } from '../destinations/events';

export interface RecipientSettings extends ConnectionSettings {
  name: string;
  ownerId: number;
}

export type RecipientEvent = { at: string; recipientId: number } & (
  | { type: 'RecipientCreated'; settings: RecipientSettings }
  | { type: 'RecipientUpdated'; changes: Partial<RecipientSettings> }
  | { type: 'RecipientDeleted' }
);
