import { invalid, type Issue } from '../../common/errors';
import type { Actor } from '../users/actor';
import type { AlertCause, ChannelType } from './events';

/** A channel's settings with its secrets open. */
export interface OpenChannel {
  type: ChannelType;
  url: string | null;
  to: string | null;
  secret: string | null;
  causes: AlertCause[];
}

const WEBHOOK_SECRET =
  /^whsec_(?=.{22})(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

/** No message quotes a URL or a secret. */
export function checkChannel(actor: Actor, { type, url, to, secret, causes }: OpenChannel): void {
  const problems = {
    url: type === 'mail' ? url && 'is not for mail, which takes `to`' : urlProblem(type, url),
    to: type === 'mail' ? !to && 'is required for mail' : to && `is for mail; ${type} takes a url`,
    secret: secret && secretProblem(type, secret),
    causes:
      (causes.includes('picture_delivered') &&
        type !== 'webhook' &&
        'only a webhook can have picture_delivered') ||
      (causes.includes('disk_low') && !actor.isAdmin && 'only an admin can have disk_low'),
  };
  const issues = Object.entries(problems).flatMap(([path, message]): Issue[] =>
    message ? [{ path, message }] : [],
  );
  if (issues.length > 0) throw invalid(issues);
}

function urlProblem(type: ChannelType, url: string | null): string | undefined {
  if (!url) return `is required for ${type}`;
  if (!/^https?:\/\/[^\s/]\S*$/i.test(url) || !URL.canParse(url))
    return 'must be a whole address that begins with https:// or http://';
  return type === 'ntfy' && !/\/[\w-]{1,64}\/?$/.test(new URL(url).pathname)
    ? 'must end with the topic, as in https://ntfy.sh/your-topic. A topic has letters, digits, - and _'
    : undefined;
}

function secretProblem(type: ChannelType, secret: string): string | undefined {
  if (type === 'ntfy')
    return /^[!-~]+$/.test(secret) ? undefined : 'must be an access token, such as tk_…';
  if (type !== 'webhook') return `is not for ${type}`;
  return WEBHOOK_SECRET.test(secret)
    ? undefined
    : 'must be whsec_ and then at least 16 bytes in base64. Leave it out to have one made';
}
