import { codeOf } from './escapes';

/*
 * V8 takes milliseconds to compile each class of all Unicode letters, and cannot be stopped meanwhile.
 * But a class only has to be right about the text at hand. So `\w` is compiled as nearly everything
 * beyond Latin-1 except that text's symbols, and `\d` as that text's digits.
 */

/** Stand-ins inside the classes of a translation, which `spellOut` replaces. */
export const LETTERS_AND_NUMBERS = '\\p{L}\\p{N}';
export const DIGITS = '\\p{Nd}';

const LATIN_1 =
  '0-9A-Za-z\\xaa\\xb2\\xb3\\xb5\\xb9\\xba\\xbc-\\xbe\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\xff';
const PUNCTUATION = { first: 0x2000, last: 0x206f };
const UNUSUAL = /[^\p{L}\p{N} -\xff\p{Cc}\u2000-\u206f]|[^\P{Nd}0-9]/gu;

/** The symbols and digits of `text` that the classes must be told about; for most text, none. */
export function unusualCharacters(text: string): string[] {
  return [...new Set(text.match(UNUSUAL))].sort();
}

export function spellOut(source: string, unusual: string[]): string {
  const isDigit = (character: string): boolean => /\p{Nd}/u.test(character);
  const digits = unusual.filter(isDigit).map((digit) => escaped(codeOf(digit)));
  const gaps = unusual
    .filter((character) => !isDigit(character))
    .map((symbol) => ({ first: codeOf(symbol), last: codeOf(symbol) }))
    .concat(PUNCTUATION, { first: 0x110000, last: 0x110000 })
    .sort((a, b) => a.first - b.first);

  let letters = LATIN_1;
  let next = 0x100;
  for (const { first, last } of gaps) {
    if (first > next) letters += `${escaped(next)}-${escaped(first - 1)}`;
    next = last + 1;
  }
  return source
    .replaceAll(LETTERS_AND_NUMBERS, letters)
    .replaceAll(DIGITS, `0-9${digits.join('')}`);
}

export function escaped(code: number): string {
  return `\\u{${code.toString(16)}}`;
}
