import type { Distribution, Job, Upload } from '../api/types';
import { ruleInWords } from './format';

/** A delivery error names its step, then quotes the server. The first match wins. */
const FAULTS: [RegExp, string][] = [
  [/The picture may have arrived/, 'did not confirm the picture, which may have arrived'],
  [/set the destination's charset/, 'needs another character set: see "Old servers"'],
  [/turn on old_algorithms/, 'needs old SSH algorithms: see "Old servers"'],
  [/refuses passive mode/, 'takes only active FTP, which ImageBundle does not send'],
  [/\b(quota|disk full|no space)\b/i, 'has no room for more pictures'],
  [/(too many|maximum number of) (\w+ )?(connections|users|clients|sessions)/i, 'is too busy'],
  [
    /\b(private|loopback|link-local)\b.*\baddress|address.*\b(private|loopback|link-local)\b/i,
    'is at an address that is not allowed',
  ],
  [
    /(Connect|TLS|Login) failed: \D.*(host key|certificate|fingerprint)/,
    'could not prove its identity',
  ],
  [/Name lookup failed/, 'cannot be found at its address'],
  [/Connect failed/, 'cannot be reached'],
  [/did not answer in time/, 'is not answering'],
  [/(cut|closed) the connection/, 'dropped the connection'],
  [/TLS failed/, 'could not make a secure connection'],
  [/Login failed: 4\d\d/, 'is not taking logins just now'],
  [/Login failed/, 'refused the user name or password'],
  [/Folder failed/, 'refused the folder'],
  [/Data channel failed/, 'let us in, but the transfer is blocked'],
  [/Transfer failed/, 'did not accept the file'],
];

export function faultInWords(destination: string, error: string): string {
  const words = FAULTS.find(([pattern]) => pattern.test(error))?.[1];
  return words ? `${destination} ${words}` : `${destination}: ${error}`;
}

export interface Trouble {
  kind: 'failed' | 'held' | 'unrouted' | 'retrying' | 'paused';
  words: string;
  destinationId?: number;
}

export function troubleWith({
  status,
  error,
  destination_id: destinationId,
  destination_name: name,
}: Distribution): Trouble | undefined {
  if (status === 'held') {
    const reason = ruleInWords(error ?? 'no reason was given');
    return { kind: status, destinationId, words: `Held back from ${name}: ${reason}` };
  }
  if (status !== 'failed' && status !== 'retrying') return undefined;
  return { kind: status, destinationId, words: faultInWords(name, error ?? 'failed') };
}

/** Why a picture has not arrived everywhere. `paused` has the ids of paused destinations. */
export function troublesOf(job: Job, paused: ReadonlySet<number>): Trouble[] {
  if (job.status === 'unrouted') {
    const isClose = job.warnings.some((warning) => warning.includes('failed only on'));
    const hint = isClose ? '; one differs only in capitals or accents' : '';
    return [{ kind: 'unrouted', words: `No rule matches${hint}` }];
  }
  const troubles = job.distributions.flatMap((each): Trouble | Trouble[] => {
    const { destination_id: destinationId, destination_name: name, status } = each;
    return paused.has(destinationId) && (status === 'pending' || status === 'retrying')
      ? { kind: 'paused', destinationId, words: `${name} is paused` }
      : (troubleWith(each) ?? []);
  });
  if (job.error !== null && !troubles.some(({ kind }) => kind === 'failed'))
    troubles.unshift({ kind: 'failed', words: job.error });
  return troubles;
}

export function refusalInWords({ filename, reason }: Upload): string {
  if (filename === null && reason?.endsWith('wrong FTP password'))
    return 'A camera or app used the wrong FTP password';
  if (/cut short|broke off/.test(reason ?? '')) return 'Only part of the picture arrived';
  return reason ?? 'The upload was refused';
}
