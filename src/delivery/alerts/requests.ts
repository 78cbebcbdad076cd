import { Webhook } from 'standardwebhooks';
import type { OpenChannel } from '../../domain/alerts/check';
import type { Alert } from '../../domain/alerts/events';

export interface Post {
  url: URL;
  headers: Record<string, string>;
  body: string;
}

/** In characters, of at most four bytes each: ntfy takes 4,096 bytes. */
const LONGEST_TEXT = 700;

/** What each kind of receiver is sent. */
export function postFor(
  { type, url, secret }: Pick<OpenChannel, 'type' | 'secret'> & { url: string },
  alert: Alert,
  link: string,
): Post {
  const target = new URL(url);
  const { id, cause, at, title } = alert;
  const text =
    alert.text.length > LONGEST_TEXT
      ? `${alert.text.slice(0, LONGEST_TEXT).toWellFormed()}…`
      : alert.text;
  if (type === 'slack') {
    const body = { text: escapedForSlack(`${title}\n${text}\n${link}`), mrkdwn: false };
    return { url: target, headers: {}, body: JSON.stringify(body) };
  }
  if (type === 'ntfy') {
    // As JSON to the root, since a header cannot hold a name such as Łódź.
    const [, root = '/', topic] = /^(.*\/)([^/]+)\/?$/.exec(target.pathname) ?? [];
    target.pathname = root;
    const priority = cause === 'recovered' || cause === 'test' ? 3 : 4;
    return {
      url: target,
      headers: secret ? { authorization: `Bearer ${secret}` } : {},
      body: JSON.stringify({ topic, title, message: `${text}\n${link}`, click: link, priority }),
    };
  }
  const body = JSON.stringify({
    type: cause,
    timestamp: at,
    data: { ...alert.data, title, message: text, link },
  });
  const sentAt = new Date();
  const headers = {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
    'webhook-signature': new Webhook(secret ?? '').sign(id, sentAt, body),
  };
  return { url: target, headers, body };
}

/** Otherwise a file named `<!channel>.jpg` would call everybody. */
function escapedForSlack(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
