import type { AlertCause, ChannelType } from '../api/types';

export const CHANNELS: Record<ChannelType, string> = {
  ntfy: 'ntfy',
  slack: 'Slack',
  mail: 'Mail',
  webhook: 'Webhook',
};

export const ALERT_CAUSES: Record<AlertCause, string> = {
  destination_down: 'An agency is down for a minute',
  login_refused: 'An agency refuses the login',
  delivery_failed: 'A picture cannot be delivered',
  picture_held: 'A picture is held back',
  upload_refused: 'An upload is refused',
  recovered: 'An agency takes pictures again',
  disk_low: 'The server’s disk is nearly full',
  picture_delivered: 'A picture is delivered (each one)',
};
