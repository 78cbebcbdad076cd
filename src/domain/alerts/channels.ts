import { notFound } from '../../common/errors';
import type { Actor } from '../users/actor';
import { ALERT_CAUSES, type AlertCause, type ChannelEvent, type ChannelSettings } from './events';

/** Where a user is told of trouble. */
export interface Channel extends ChannelSettings {
  id: number;
  createdAt: string;
  updatedAt: string;
}

export function evolveChannels(channels: readonly Channel[], event: ChannelEvent): Channel[] {
  const { channelId: id, at } = event;
  switch (event.type) {
    case 'ChannelCreated':
      return [...channels, { ...event.settings, id, createdAt: at, updatedAt: at }];
    case 'ChannelUpdated':
      return channels.map((each) =>
        each.id === id ? { ...each, ...event.changes, updatedAt: at } : each,
      );
    case 'ChannelDeleted':
      return channels.filter((each) => each.id !== id);
  }
}

/** To anybody but its owner it does not exist. */
export function requireChannel(actor: Actor, channels: readonly Channel[], id: number): Channel {
  const channel = channels.find((each) => each.id === id && each.ownerId === actor.id);
  if (!channel) throw notFound('Alert channel', id);
  return channel;
}

export function usualCauses({ isAdmin }: Actor): AlertCause[] {
  return ALERT_CAUSES.filter(
    (cause) => cause !== 'picture_delivered' && (isAdmin || cause !== 'disk_low'),
  );
}
