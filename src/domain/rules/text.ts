import type { FieldValue } from '../fields/types';

/** What a comparison overlooks. */
export type Leniency = 'exact' | 'case' | 'accents' | 'case and accents';

/** Letters that Unicode does not split into a base and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ...{ ł: 'l', ø: 'o', đ: 'd', ð: 'd', ħ: 'h', ŧ: 't', ı: 'i' },
  ...{ Ł: 'L', Ø: 'O', Đ: 'D', Ð: 'D', Ħ: 'H', Ŧ: 'T' },
  ...{ æ: 'ae', œ: 'oe', þ: 'th', ß: 'ss', Æ: 'AE', Œ: 'OE', Þ: 'Th', ẞ: 'SS' },
};

export function leniencyOf(ignoreCase: boolean, ignoreAccents: boolean): Leniency {
  if (ignoreCase) return ignoreAccents ? 'case and accents' : 'case';
  return ignoreAccents ? 'accents' : 'exact';
}

export function ignoresCase(leniency: Leniency): boolean {
  return leniency === 'case' || leniency === 'case and accents';
}

export function ignoresAccents(leniency: Leniency): boolean {
  return leniency === 'accents' || leniency === 'case and accents';
}

/** No-break spaces as spaces, and every line end as LF. */
export function withPlainSpacing(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, ' ').replace(/\r\n?/g, '\n');
}

/** The form in which text is compared. */
export function canonical(text: string): string {
  return withPlainSpacing(text.normalize('NFC')).trim();
}

/** A text as it is searched, and any stretch of that as it was written. */
export interface SearchedText {
  text: string;
  slice(from: number, to?: number): string;
}

/** So that a replacement leaves the spaces and line ends around it as they were. */
export function searchedText(written: string): SearchedText {
  const text = withPlainSpacing(written);
  if (text.length === written.length) return { text, slice: (from, to) => written.slice(from, to) };
  const units = written.match(/\r\n|./gs) ?? [];
  return { text, slice: (from, to) => units.slice(from, to).join('') };
}

/** Folds each character whatever its neighbours, so a part of a text folds to a part of its fold. */
export function foldCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

/** Drops diacritics, but not marks that are sounds: Indic vowels, kana voicing, Greek iota (U+0345). */
export function foldAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u0344\u0346-\u036f]/g, '')
    .replace(/[\u00c6-\u0167ẞ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

export function fold(text: string, leniency: Leniency): string {
  const plain = ignoresAccents(leniency) ? foldAccents(text) : text;
  return ignoresCase(leniency) ? foldCase(plain) : plain;
}

/** A list's items, a text as one item, an absent field as none. */
export function itemsOf(value: FieldValue | undefined): string[] {
  return typeof value === 'string' ? [value] : (value ?? []);
}
