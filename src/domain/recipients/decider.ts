import { isDeepStrictEqual } from 'node:util';
import { changesTo, isEmpty } from '../../common/changes';
import { notFound } from '../../common/errors';
import { connectionOf } from '../destinations/connection';
import { updateDestination, type Destination } from '../destinations/decider';
import type { DestinationEvent, DestinationSettings } from '../destinations/events';
import type { Actor } from '../users/actor';
import type { RecipientEvent, RecipientSettings } from './events';

/** An agency or client with its login, entered once. */
export interface Recipient extends RecipientSettings {
  id: number;
  /** Counts the changes to its connection, so that no destination goes back to an older one. */
  version: number;
  createdAt: string;
  updatedAt: string;
}

export function evolveRecipient(
  recipient: Recipient | undefined,
  event: RecipientEvent,
): Recipient | undefined {
  const { recipientId: id, at } = event;
  if (event.type === 'RecipientCreated')
    return { ...event.settings, id, version: 1, createdAt: at, updatedAt: at };
  if (!recipient || event.type === 'RecipientDeleted') return undefined;
  const next = { ...recipient, ...event.changes, updatedAt: at };
  const isSame = isDeepStrictEqual(connectionOf(next), connectionOf(recipient));
  return isSame ? next : { ...next, version: recipient.version + 1 };
}

export function updateRecipient(
  recipient: Recipient,
  wanted: Partial<RecipientSettings>,
  at: string,
): RecipientEvent[] {
  const changes = changesTo<RecipientSettings>(recipient, wanted);
  return isEmpty(changes)
    ? []
    : [{ type: 'RecipientUpdated', at, recipientId: recipient.id, changes }];
}

export function mayUse(actor: Actor, recipient: Recipient | undefined): recipient is Recipient {
  return recipient !== undefined && (actor.isAdmin || recipient.ownerId === actor.id);
}

/** To anybody else it does not exist. */
export function requireRecipient(
  actor: Actor,
  recipient: Recipient | undefined,
  id: number,
): Recipient {
  if (!mayUse(actor, recipient)) throw notFound('Recipient', id);
  return recipient;
}

export type Link = Pick<DestinationSettings, 'recipientId' | 'recipientVersion'>;
export const NO_LINK: Link = { recipientId: null, recipientVersion: 0 };

/** The settings of a destination on this recipient. Deliveries read them there, with their bundle. */
export function linkTo(recipient: Recipient): Link & ReturnType<typeof connectionOf> {
  return {
    ...connectionOf(recipient),
    recipientId: recipient.id,
    recipientVersion: recipient.version,
  };
}

/** One that was linked just as its recipient was deleted keeps the login as its own. */
export function followRecipient(
  destination: Destination,
  recipientId: number,
  recipient: Recipient | undefined,
  at: string,
): DestinationEvent[] {
  if (destination.recipientId !== recipientId) return [];
  if (!recipient) return updateDestination(destination, NO_LINK, at);
  return destination.recipientVersion < recipient.version
    ? updateDestination(destination, linkTo(recipient), at)
    : [];
}
