import type { Channel } from './channels';
import type { Outbox } from './outbox';
import type { ChannelView } from './schemas';

export function channelView(channel: Channel, outbox: Outbox): ChannelView {
  return {
    id: channel.id,
    type: channel.type,
    url: channel.host,
    to: channel.to,
    has_secret: channel.sealedSecret !== null,
    bundle_id: channel.bundleId,
    causes: channel.causes,
    last_sent_at: outbox.lastSentAt,
    last_error: outbox.lastError,
    created_at: channel.createdAt,
    updated_at: channel.updatedAt,
  };
}
