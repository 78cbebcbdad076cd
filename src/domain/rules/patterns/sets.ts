import { foldAccents, foldCase } from '../text';
import { DIGITS, escaped, LETTERS_AND_NUMBERS } from './alphabet';
import { codeOf } from './escapes';
import type { Category, CharacterSet, Range } from './syntax';

export const ANYTHING = '[\\s\\S]';

const UNICODE = {
  d: DIGITS,
  s: '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000',
  w: `${LETTERS_AND_NUMBERS}_`,
};
const ASCII = { d: '0-9', s: '\\t-\\r ', w: 'a-zA-Z0-9_' };

/** The parts of Unicode that have letters with case or accents. */
const ALPHABETS: readonly Range[] = [
  [0x41, 0x58f],
  [0x10a0, 0x13ff],
  [0x1c80, 0x1fff],
  [0x2100, 0x218f],
  [0x24b6, 0x24e9],
  [0x2c00, 0x2d2f],
  [0xa640, 0xa7ff],
  [0xab53, 0xabbf],
  [0xfb00, 0xfb06],
  [0xff21, 0xff5a],
  [0x10400, 0x105bf],
  [0x10c80, 0x10cff],
  [0x118a0, 0x118df],
  [0x16e40, 0x16e7f],
  [0x1e900, 0x1e943],
];

const LETTERS = ALPHABETS.flatMap(([first, last]) =>
  Array.from({ length: last - first + 1 }, (_, offset) => String.fromCodePoint(first + offset)),
);

type Relatives = ReadonlyMap<number, readonly number[]>;

/** Node 20 has no `(?i:…)`, so each letter's cases are spelled out. */
const CASES = casesOf(LETTERS);
const ASCII_CASES = casesOf(LETTERS.filter((letter) => letter <= 'z'));
const WITHOUT_ACCENT: Relatives = new Map(
  LETTERS.flatMap((letter) => {
    const plain = foldAccents(letter);
    return plain !== letter && plain.length === 1 ? [[codeOf(letter), [codeOf(plain)]]] : [];
  }),
);

function casesOf(letters: string[]): Relatives {
  const families = new Map<string, number[]>();
  for (const letter of letters) {
    const folded = foldCase(letter);
    families.set(folded, [...(families.get(folded) ?? []), codeOf(letter)]);
  }
  return new Map(
    [...families.values()]
      .filter((family) => family.length > 1)
      .flatMap((family) => family.map((code) => [code, family])),
  );
}

function withRelatives(ranges: Range[], relatives: Relatives): Range[] {
  const added = new Set<number>();
  for (const [first, last] of ranges) {
    const inside = (code: number): boolean => code >= first && code <= last;
    const members =
      last - first < relatives.size
        ? Array.from({ length: last - first + 1 }, (_, offset) => first + offset)
        : [...relatives.keys()].filter(inside);
    for (const member of members) {
      for (const code of relatives.get(member) ?? []) if (!inside(code)) added.add(code);
    }
  }
  return [...ranges, ...Array.from(added, (code): Range => [code, code])];
}

export function wordCharacter(ascii: boolean): string {
  return `[${(ascii ? ASCII : UNICODE).w}]`;
}

/** A JavaScript expression for one character of the set. */
export function translateSet(set: CharacterSet, ignoreAccents: boolean): string {
  const { negated, categories, flags } = set;
  let ranges = ignoreAccents ? withRelatives(set.ranges, WITHOUT_ACCENT) : set.ranges;
  if (flags.ignoreCase) ranges = withRelatives(ranges, flags.ascii ? ASCII_CASES : CASES);

  const { d, s, w } = flags.ascii ? ASCII : UNICODE;
  const inside: Partial<Record<Category, string>> = { d, s, w };
  const outside: Partial<Record<Category, string>> = { D: d, S: s, W: w };
  const members =
    ranges
      .map(([first, last]) => escaped(first) + (last > first ? `-${escaped(last)}` : ''))
      .join('') + categories.map((category) => inside[category] ?? '').join('');
  const opposites = categories.flatMap((category) => outside[category] ?? []);

  if (!opposites.length) return `[${negated ? '^' : ''}${members}]`;
  if (!members && opposites.length === 1) return `[${negated ? '' : '^'}${opposites.join('')}]`;
  // A lookahead, since overlapping alternatives would each be tried again on backtracking.
  const tests = [`[${members}]`, ...opposites.map((opposite) => `[^${opposite}]`)];
  return `(?:(?${negated ? '!' : '='}${tests.join('|')})${ANYTHING})`;
}
