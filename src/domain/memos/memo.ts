import { createHash } from 'node:crypto';
import { posix } from 'node:path';

export interface Memo {
  id: string;
  at: string;
}

/** One user's memos of one base name share a stream, where a picture that comes later finds them. */
export interface MemoReceived {
  type: 'MemoReceived';
  at: string;
  memoId: string;
}

const DAY_MS = 86_400_000;

/** Some clients upload under a longer name, and rename. */
const MEMO_ENDING = /\.wav(\.(filepart|part|tmp))?$/i;

export function isMemoName(name: string): boolean {
  return MEMO_ENDING.test(name);
}

/** Whether this rename gives a file the name of a memo that it was not already. */
export function becomesMemo(from: string, to: string): boolean {
  const keyOf = (path: string) => memoKeyOf({ userId: 0, filename: posix.basename(path) });
  return isMemoName(to) && (!isMemoName(from) || keyOf(from) !== keyOf(to));
}

/** The same for a picture and its memo. */
export function memoKeyOf({ userId, filename }: { userId: number; filename: string }): string {
  const base = filename.replace(isMemoName(filename) ? MEMO_ENDING : /\.[^.]*$/, '');
  const digest = createHash('sha256').update(base.normalize('NFC').toLowerCase()).digest('hex');
  return `${userId}-${digest.slice(0, 24)}`;
}

/** Those within a day of `at`, the nearest first. Two bodies may use one name on one day. */
export function withinADay<Item>(
  items: readonly Item[],
  timeOf: (item: Item) => string,
  at: string,
): Item[] {
  const distance = (item: Item) => Math.abs(Date.parse(timeOf(item)) - Date.parse(at));
  return items.filter((item) => distance(item) <= DAY_MS).sort((a, b) => distance(a) - distance(b));
}
