import { holdInWords } from '../../domain/rules/wording';
import type { Cause, Distribution, PictureDestination, Upload } from '../api/types';

export { holdInWords };

const FAULTS: Partial<Record<Cause, string>> = {
  rewrite_failed: 'has a rewrite that could not be made',
  undecodable: 'needs a resized copy, which cannot be made of this file',
  too_large: 'cannot be mailed a picture this large',
  size_too_small: 'has a size limit that leaves no room for the picture beside its metadata',
  gallery_expired: 'takes no more pictures, as its link has ended',
  unconfirmed: 'did not confirm the picture, which may have arrived',
  charset: 'needs another character set: see "Old servers"',
  old_algorithms: 'needs old SSH algorithms: see "Old servers"',
  active_only: 'takes only active FTP, which ImageBundle does not send',
  no_room: 'has no room for more pictures',
  busy: 'is too busy',
  address_not_allowed: 'is at an address that is not allowed',
  identity: 'could not prove its identity',
  name_lookup: 'cannot be found at its address',
  unreachable: 'cannot be reached',
  no_answer: 'is not answering',
  connection_lost: 'dropped the connection',
  tls: 'could not make a secure connection',
  login_postponed: 'is not taking logins just now',
  login_refused: 'refused the user name or password',
  folder: 'refused the folder',
  data_channel: 'let us in, but the transfer is blocked',
  file_refused: 'did not accept the file',
};

const IN_SETTINGS: Cause[] = [
  'login_refused',
  'charset',
  'old_algorithms',
  'address_not_allowed',
  'identity',
  'name_lookup',
  'tls',
  'folder',
  'too_large',
  'size_too_small',
  'gallery_expired',
];

/** Whether a retry is likely to fail again until the destination is changed. */
export function liesInSettings(cause: Cause | null): boolean {
  return cause !== null && IN_SETTINGS.includes(cause);
}

const OF_ONE_DESTINATION: Cause[] = [
  'folder',
  'file_refused',
  'rewrite_failed',
  'undecodable',
  'too_large',
  'size_too_small',
  'gallery_expired',
  'unconfirmed',
  'other',
];

/** Whether every destination on the same recipient would meet it too. */
export function liesInLogin(cause: Cause | null): boolean {
  return cause !== null && !OF_ONE_DESTINATION.includes(cause);
}

export function faultInWords(
  destination: string,
  cause: Cause | null | undefined,
  error: string | null,
): string {
  const words = cause && FAULTS[cause];
  return words ? `${destination} ${words}` : `${destination}: ${error ?? 'failed'}`;
}

/** The server's own words, less the key that it names for users of the API. */
export const errorInWords = (error: string): string =>
  error.replace(/ \(image\.max_bytes \d+\)/, '');

const CANCELLATIONS: Partial<Record<Cause, string>> = {
  by_user: 'Somebody chose not to send it here.',
  withdrawn: 'It was stopped by a withdrawal.',
  replaced: 'Another version replaced it.',
  no_rule: 'No rule sends it here any more.',
  destination_deleted: 'The destination was deleted.',
};

/** Why a delivery has not arrived, if something stands in its way. */
export function obstacleInWords(delivery: Distribution): string | undefined {
  const { status, cause, error, destination_name: name } = delivery;
  if (status === 'held') return holdInWords(name, delivery);
  if (status === 'failed' || status === 'retrying') return faultInWords(name, cause, error);
  return status === 'cancelled' && cause ? CANCELLATIONS[cause] : undefined;
}

export const NOT_CHOSEN: Record<NonNullable<PictureDestination['not_chosen']>, string> = {
  not_routed: 'The rules have not been run on this picture.',
  no_rule: 'No rule sends anything here.',
  near_miss: 'It missed the rule only by capitals or accents:',
  not_matched: 'It gets only pictures where:',
  rules_changed: 'The rules have changed since, and would choose it now.',
};

export function refusalInWords({ cause, reason, uploader }: Upload): string {
  const camera = uploader === null ? 'A camera or app' : `${uploader}’s camera or app`;
  if (cause === 'wrong_password') return `${camera} used the wrong FTP password`;
  if (cause === 'wrong_name') return `${camera} used the desk’s user name, not the FTP one`;
  if (cause === 'login_refused') return `${camera} could not log in`;
  if (cause === 'cut') return 'Only part of the picture arrived';
  return reason ?? 'The upload was refused';
}
