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

/** Scripts that put no space between words have no edge to look for. */
const WORD_END = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}]$/u;

/** The parts of `text` around each `phrase` that is not just a part of longer words. */
export function splitAtPhrase(text: string, phrase: string): string[] {
  const joins = (left: string, right: string) =>
    WORD_END.test(left.slice(-2)) && WORD_END.test(right.charAt(0));
  const [first = '', ...rest] = text.split(phrase);
  const parts = [first];
  for (const next of rest) {
    const isWhole = !joins(parts.at(-1) ?? '', phrase) && !joins(phrase, next);
    parts.push(isWhole ? next : `${parts.pop() ?? ''}${phrase}${next}`);
  }
  return parts;
}

export function hasPhrase(text: string, phrase: string): boolean {
  const [within = '', wanted = ''] = [text, phrase].map((each) => canonical(each).toLowerCase());
  return splitAtPhrase(within, wanted).length > 1;
}

export function toValue(items: readonly string[], isList: boolean): FieldValue | undefined {
  if (items.length === 0) return undefined;
  return isList ? [...items] : items.join(SEPARATOR);
}

/** The stretches of `before`, in whole words, that an edit took out or replaced. */
export function removedParts(before: string, after: string): string[] {
  const [old = [], fresh = []] = [before, after].map((text) =>
    text.split(/([^\p{L}\p{N}\p{M}])/u).filter(Boolean),
  );
  let start = 0;
  while (start < old.length && old[start] === fresh[start]) start++;
  let kept = 0;
  const most = Math.min(old.length, fresh.length) - start;
  while (kept < most && old.at(-1 - kept) === fresh.at(-1 - kept)) kept++;
  const [was = '', is = ''] = [old, fresh].map((words) =>
    words
      .slice(start, words.length - kept)
      .join('')
      .trim(),
  );
  return (is ? splitAtPhrase(was, is) : [was]).map((part) => part.trim()).filter(Boolean);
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
