import { withPlainSpacing } from '../text';
import type { Category, CharacterSet, Flags, Range, Scanner } from './syntax';

const CONTROLS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

/** After a backslash: `\0`, `\012` and `\101` are characters, where `\1` and `\12` are groups. */
export function readOctal(scanner: Scanner, digits = /0[0-7]{0,2}|[0-7]{3}/y): string | undefined {
  const octal = scanner.take(digits)?.[0];
  if (octal === undefined) return undefined;
  const code = parseInt(octal, 8);
  return code > 0o377
    ? scanner.fail(`octal escape \\${octal} is too large`)
    : String.fromCharCode(code);
}

/** After a backslash: `\n` and its kind. Any other letter or digit is a mistake, and the rest is `undefined`. */
export function readControl(scanner: Scanner): string | undefined {
  const at = scanner.position - 1;
  if (scanner.done) scanner.fail('a backslash has nothing after it', at);
  const letter = scanner.take(/[a-zA-Z0-9\\]/y)?.[0];
  if (letter === undefined) return undefined;
  return CONTROLS[letter] ?? scanner.fail(`unknown escape \\${letter}`, at);
}

/** After a backslash in a pattern: the one character that the escape stands for. */
export function readEscapedCharacter(scanner: Scanner): string {
  const at = scanner.position - 1;
  const hex = scanner.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y)?.[0];
  if (hex !== undefined) {
    const code = parseInt(hex.slice(1), 16);
    return code > 0x10ffff
      ? scanner.fail(`\\${hex} is no character`, at)
      : String.fromCodePoint(code);
  }
  if (scanner.take(/[xuU]/y)) scanner.fail('\\x takes 2 hex digits, \\u 4 and \\U 8', at);
  if (scanner.sees('N{')) scanner.fail('\\N{…} is not supported: write the character itself', at);
  return readControl(scanner) ?? scanner.next('a backslash has nothing after it');
}

/** After a backslash: `\d`, `\s`, `\w` or an opposite. */
export function readCategory(scanner: Scanner): Category | undefined {
  return (['d', 'D', 's', 'S', 'w', 'W'] as const).find((category) => scanner.eat(category));
}

/** After `[`: the set up to its `]`. */
export function readSet(scanner: Scanner, flags: Flags): CharacterSet {
  const opened = scanner.position - 1;
  const negated = scanner.eat('^');
  const ranges: Range[] = [];
  const categories: Category[] = [];

  const member = (): number | Category => {
    if (!scanner.eat('\\'))
      return codeOf(withPlainSpacing(scanner.next('missing ] for the [', opened)));
    return (
      readCategory(scanner) ??
      codeOf(readOctal(scanner, /[0-7]{1,3}/y) ?? readEscapedCharacter(scanner))
    );
  };

  // A `]` that comes first is a member, as is a `-` that comes first or last.
  do {
    const at = scanner.position;
    const first = member();
    if (scanner.take(/-(?!\])/y)) {
      const last = member();
      if (typeof first !== 'number' || typeof last !== 'number' || last < first) {
        scanner.fail('bad character range', at);
      }
      ranges.push([first, last]);
    } else if (typeof first === 'number') ranges.push([first, first]);
    else categories.push(first);
  } while (!scanner.eat(']'));

  return { kind: 'set', negated, ranges, categories, flags };
}

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}
