import type { AlertCause, Channel, ChannelType, User } from '../api/types';
import { ALERT_CAUSES } from '../words/alerts';

export interface ChannelValues {
  type: ChannelType;
  url: string;
  to: string;
  secret: string;
  forgetsSecret: boolean;
  bundle_id: string;
  causes: AlertCause[];
}

export function causesFor(type: ChannelType, { is_admin }: User): AlertCause[] {
  return (Object.keys(ALERT_CAUSES) as AlertCause[]).filter(
    (cause) =>
      (cause !== 'picture_delivered' || type === 'webhook') && (cause !== 'disk_low' || is_admin),
  );
}

/** All that can go wrong, which is what a new channel is told of. */
export const usualCauses = (me: User): AlertCause[] => causesFor('ntfy', me);

export function valuesOf(saved: Channel | undefined, me: User): ChannelValues {
  return {
    type: saved?.type ?? 'ntfy',
    // It reads back as its host alone.
    url: '',
    to: saved?.to ?? '',
    secret: '',
    forgetsSecret: false,
    bundle_id: String(saved?.bundle_id ?? ''),
    causes: saved?.causes ?? usualCauses(me),
  };
}

/** Only what suits the type is sent. An empty address or token keeps the one that is stored. */
export function requestFrom(values: ChannelValues, me: User): object {
  const { type, url, to, secret, forgetsSecret, bundle_id, causes } = values;
  return {
    type,
    ...(type === 'mail' ? { to } : { url: url || undefined }),
    ...(type === 'ntfy' && { secret: secret || (forgetsSecret ? null : undefined) }),
    bundle_id: Number(bundle_id) || null,
    causes: causesFor(type, me).filter((cause) => causes.includes(cause)),
  };
}
