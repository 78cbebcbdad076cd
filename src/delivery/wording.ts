import { messageOf, systemCodeOf } from '../common/errors';
import { DeliveryError, type DeliveryStep } from './types';

const LONGEST_QUOTE = 300;

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the server cut the connection',
  EPIPE: 'the server cut the connection',
  ETIMEDOUT: 'the server did not answer in time',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
};

/** How every delivery error reads: `Login failed: 530 Login incorrect.` */
export function failureMessage(step: DeliveryStep, cause: string): string {
  return `${step.charAt(0).toUpperCase()}${step.slice(1)} failed: ${cause}`;
}

export function failure(step: DeliveryStep, cause: string, retryable: boolean): DeliveryError {
  return new DeliveryError(step, failureMessage(step, cause), retryable);
}

/** A server's words as one short line. Some servers repeat the password back. */
export function quote(words: string, secret: string): string {
  const hidden = secret === '' ? words : words.replaceAll(secret, '***');
  const line = hidden.replace(/[\p{Cc}\s]+/gu, ' ').trim();
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE).toWellFormed()}…` : line;
}

export function networkFault(error: unknown): string {
  const code = systemCodeOf(error) ?? '';
  const known = NETWORK_FAULTS[code];
  if (known) return `${known} (${code})`;
  const message = messageOf(error);
  if (/\bTimeout\b/.test(message)) return 'the server did not answer in time';
  if (/FIN packet|closed connection/.test(message)) return 'the server closed the connection';
  return message;
}

/** Many FTP servers say this with 530, the code for a wrong password. */
export function saysCrowded(words: string): boolean {
  if (/\b(fail(ed|ures?)|attempts|tries|incorrect|invalid)\b/i.test(words)) {
    return /too many (\w+ )?(connections|users|clients|sessions)\b/i.test(words);
  }
  const counted = /\b(connections?|users?|clients?|sessions?|logins|hosts)\b/i;
  const limit = /\b(too many|max(imum)?|limit|no more|already (connected|logged))\b/i;
  return counted.test(words) && limit.test(words);
}

export type RefusalReason =
  /** The file is there already and may not be overwritten. */
  | 'exists'
  | 'full'
  /** Something else has the file open. */
  | 'busy'
  /** The name has a character that the server does not take. */
  | 'name'
  /** The server does not have the command. */
  | 'unsupported'
  /** The server would not rename to that name, though it had no quarrel with the source. */
  | 'target'
  | 'other';

export function reasonIn(words: string, isPassing = false): RefusalReason | undefined {
  if (/\b(quota|disk full|no space)\b/i.test(words)) return 'full';
  // Not the standard's own words for a 450, which give "file busy" as an example.
  if (/\b(another process|in use|locked|sharing violation|(?<!e\.g\., file )busy)\b/i.test(words))
    return 'busy';
  if (/\b(characters?|label syntax)\b/i.test(words)) return 'name';
  if (/\b(already exists?|file exists|overwrit(e|ing))\b/i.test(words)) return 'exists';
  return !isPassing && /\b(file)?name\b/i.test(words) ? 'name' : undefined;
}
