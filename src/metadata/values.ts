import { charsetVariants } from './charsets';
import type { FieldValue } from '../domain/fields/types';
import { canonical } from '../domain/rules/text';

export const SEPARATOR = '; ';

export function sameItems(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function sameName(a: string | null, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}

export function groupedBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** True when `phrase` is in `text`, and not just as a part of longer words. */
export function hasPhrase(text: string, phrase: string): boolean {
  const parts = canonical(text).split(canonical(phrase));
  const endsInWord = (part = '') => /[\p{L}\p{N}]$/u.test(part.slice(-2));
  return parts.some(
    (part, index) => index > 0 && !endsInWord(parts[index - 1]) && !endsInWord(part.charAt(0)),
  );
}

export function toValue(items: readonly string[], isList: boolean): FieldValue | undefined {
  if (items.length === 0) return undefined;
  return isList ? [...items] : items.join(SEPARATOR);
}

/** The stretch of `before`, in whole words, that an edit took out or replaced. */
export function removedPart(before: string, after: string): string {
  const [old = [], fresh = []] = [before, after].map((text) => text.split(/(\s+)/));
  let start = 0;
  while (start < old.length && old[start] === fresh[start]) start++;
  let kept = 0;
  const most = Math.min(old.length, fresh.length) - start;
  while (kept < most && old.at(-1 - kept) === fresh.at(-1 - kept)) kept++;
  return old
    .slice(start, old.length - kept)
    .join('')
    .trim();
}

const plain = (text: string) => text.normalize('NFC').replace(/\r\n?/g, '\n').trim();

/** A cut can lose most of a character, and a space before it. */
const CUT_SLACK_BYTES = 4;

/** True when `copy` is `whole`, or what became of it in another charset or at a byte limit. */
export function isCopyOf(
  copy: readonly string[],
  whole: readonly string[],
  maxBytes = Infinity,
): boolean {
  const matches = (item: string, original: string) => {
    const text = plain(item);
    if (text === plain(original)) return true;
    const mayBeCut =
      Buffer.byteLength(item) >= Math.max(maxBytes - CUT_SLACK_BYTES, maxBytes * 0.8);
    return charsetVariants(plain(original)).some((variant) =>
      mayBeCut ? variant.startsWith(text) : variant === text,
    );
  };
  if (copy.length === 0 || whole.length === 0) return false;
  if (copy.length !== whole.length) return matches(copy.join(SEPARATOR), whole.join(SEPARATOR));
  return copy.every((item, index) => matches(item, whole[index] ?? ''));
}
