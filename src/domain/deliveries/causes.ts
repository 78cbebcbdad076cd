/** Why an attempt failed. Programs and the desk go by these, so none is ever renamed. */
const FAILURES = [
  ['rewrite_failed', /^The metadata could not be rewritten/],
  ['size_too_small', /^The picture cannot be resized: its metadata/],
  ['undecodable', /^The picture cannot be resized/],
  ['too_large', /^Transfer failed: the mail is too large/],
  ['gallery_expired', /^Transfer failed: the gallery has expired/],
  ['unconfirmed', /The picture may have arrived/],
  ['charset', /set the destination's charset/],
  ['old_algorithms', /turn on old_algorithms/],
  ['active_only', /refuses passive mode/],
  ['no_room', /\b(quota|disk full|no space)\b/i],
  ['busy', /(too many|maximum number of) (\w+ )?(connections|users|clients|sessions)/i],
  [
    'address_not_allowed',
    /\b(private|loopback|link-local)\b.*\baddress|address.*\b(private|loopback|link-local)\b/i,
  ],
  ['identity', /^(Connect|TLS|Login) failed: \D.*(host key|certificate|fingerprint)/],
  ['name_lookup', /^Name lookup failed/],
  ['unreachable', /^Connect failed/],
  ['no_answer', /did not answer in time/],
  ['connection_lost', /(cut|closed) the connection/],
  ['tls', /^TLS failed/],
  ['login_postponed', /^Login failed: 4\d\d/],
  ['login_refused', /^Login failed/],
  ['folder', /^Folder failed/],
  ['data_channel', /^Data channel failed/],
  ['file_refused', /^Transfer failed/],
] as const;

/** Why a delivery was cancelled, with the words that it then shows. */
export const CANCELLATIONS = {
  by_user: 'Cancelled by a user',
  withdrawn: 'The picture was withdrawn',
  replaced: 'Another version replaced it, and is not going here',
  no_rule: 'No rule sends it here any more',
  destination_deleted: 'The destination was deleted',
} as const;
export type Cancellation = keyof typeof CANCELLATIONS;

const HOLDS = ['requirements', 'unreadable', 'codes'] as const;
export type Hold = (typeof HOLDS)[number];

export const CAUSES = [
  ...FAILURES.map(([cause]) => cause),
  'other',
  ...HOLDS,
  ...(Object.keys(CANCELLATIONS) as Cancellation[]),
] as const;
export type Cause = (typeof CAUSES)[number];

/** An error names its step and then quotes the server, whose words are all that tells some causes apart. */
export function causeOfFailure(error: string): Cause {
  return FAILURES.find(([, pattern]) => pattern.test(error))?.[0] ?? 'other';
}

/** For events that were stored without a cause. */
export function causeOfCancellation(reason: string): Cancellation {
  return reason === CANCELLATIONS.destination_deleted ? 'destination_deleted' : 'by_user';
}
