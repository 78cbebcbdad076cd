import { Pattern } from '../../../src/domain/rules/patterns/pattern';
import { PatternError } from '../../../src/domain/rules/patterns/syntax';
import { parseTemplate } from '../../../src/domain/rules/patterns/template';

function substitute(pattern, replacement, text) {
  return [...pattern.replaced(text, parseTemplate(replacement, pattern.groups))].join('');
}

// The last column is what `re.sub` of Python 3.11 returns.
test.each([
  ['(?i)müller', 'X', 'MÜLLER Muller', 'X Muller'],
  ['(?i)istanbul', 'X', 'İSTANBUL ıstanbul', 'X X'],
  ['(?i)[à-ÿ]+', 'X', 'ÀÉz', 'Xz'],
  ['(?i)σ', 'X', 'Σσς', 'XXX'],
  ['(?i)[^k]', 'X', 'kKx', 'kKX'],
  ['(?i)ß', 'X', 'ßẞss', 'XXss'],
  ['(?i:k)ok', 'X', 'Kok KOK', 'X KOK'],
  ['(?i)k(?-i:ok)', 'X', 'Kok KOK', 'X KOK'],
  ['(?ai)[kü]', 'X', 'KÜü', 'XÜX'],
  ['(?a)\\w+', 'X', 'Müller', 'XüX'],
  ['(?s)a.b', 'X', 'a\nb', 'X'],
  ['a.b', 'X', 'a\nb a\rb a😀b', 'a\nb a\rb X'],
  ['(?m)^\\w|\\w$', 'X', 'abc\ndef\rghi', 'XbX\nXeX\rXhX'],
  ['(?x) a \\  b # note\n [ ]c', 'X', 'a b c', 'X'],
  ['(?i)(?s)a.', 'X', 'A\n', 'X'],
  ['a(?#note)+', 'X', 'aa', 'X'],
  ['\\w+', 'X', 'Łódź–Москва 高木、美帆😀_x ½', 'X–X X、X😀X X'],
  ['\\W', 'X', 'a€b😀ü×', 'aXbXüX'],
  ['\\bül', 'X', 'Müller ül', 'Müller X'],
  ['\\Bü\\B', 'X', 'Müller ü', 'MXller ü'],
  ['\\B', '|', '😀😀', '|😀|😀|'],
  ['\\d+', 'X', '12 ٣٤ ²', 'X X ²'],
  ['\\D', 'X', '1٣²', '1٣X'],
  ['\\s', 'X', 'a\u00a0b\u001cc\ufeffd', 'aXbXc\ufeffd'],
  ['[^\\W\\d_]+', 'X', 'ü1_é', 'X1_X'],
  ['[\\W\\d]', 'X', 'ü1-', 'üXX'],
  ['[\\s\\S]', 'X', 'a\n', 'XX'],
  ['[\\b]', 'X', 'a\b', 'aX'],
  ['a$', 'X', 'a\na\n', 'a\nX\n'],
  ['a\\Z', 'X', 'a\n', 'a\n'],
  ['\\Aa', 'X', 'aa', 'Xa'],
  ['a{,2}b', 'X', 'aaab', 'aX'],
  ['a{2,}?', 'X', 'aaaaa', 'XXa'],
  ['a{}|{x}|b{1, 2}|]', 'X', 'a{} {x} b{1, 2} ]', 'X X X X'],
  ['\\-\\ü\\"\\ \\#\\/', 'X', '-ü" #/', 'X'],
  ['[]a-]', 'X', 'a]-b', 'XXXb'],
  ['[^]]', 'X', 'a]', 'X]'],
  ['[\\w-]+', 'X', 'a-b c', 'X X'],
  ['[a&&b[]', 'X', 'a&[c', 'XXXc'],
  ['\\x41\\u00fc\\U0001F600\\101\\t', 'X', 'Aü😀A\t', 'X'],
  ['\\\\p{L}', 'X', '\\p{L}', 'X'],
  ['(?<=\\()\\w+(?=\\))', 'X', '(NED) BEL', '(X) BEL'],
  ['(?<!a)b(?!c)', 'X', 'ab bc b', 'ab bc X'],
  ['(?P<first>\\w+) (?P<last>\\w+)', '\\g<last>, \\g<1>', 'Femke Kok', 'Kok, Femke'],
  ['(?P<w>\\w+) (?P=w)', '\\1', 'in in Inzell', 'in Inzell'],
  ['(?i)(ü)\\1', 'X', 'üÜ', 'X'],
  ['(a)?b\\1', 'X', 'b aba', 'b X'],
  ['(\\()?\\w+(?(1)\\)|!)', 'X', '(a) b! (c', 'X X (c'],
  ['(?>a+)a|b++b|(c)', '[\\1]', 'aa bb c', 'aa bb [c]'],
  ['(a)|b', '[\\1]', 'ab', '[a][]'],
  ['(a)', '\\g<1>0\\g<0>\\n\\\\\\&\\101', 'a', 'a0a\n\\\\&A'],
  ['x*', '-', 'axb😀', '-a--b-😀-'],
  ['.*?', '-', 'ab', '-----'],
  ['|a', '-', 'ab', '---b-'],
  ['(a*?)?', '[\\1]', 'a', '[][a][]'],
])('%j with %j turns %j into %j', (source, replacement, text, expected) => {
  const pattern = new Pattern(source);
  expect(substitute(pattern, replacement, text)).toBe(expected);
  expect(pattern.isIn(text)).toBe(expected !== text);
});

test.each([
  '(a',
  'a)',
  '[a',
  '[]',
  '[b-a]',
  '[\\w-a]',
  '*a',
  '^*',
  'a**',
  'a{2,1}',
  'a{99999999999}',
  'a\\',
  '\\q',
  '\\p{L}',
  '\\x4',
  '\\U00110000',
  '\\777',
  '[\\9]',
  '\\1',
  '(a\\1)',
  '(?P=x)',
  '(?P<1>a)',
  '(?P<a>a)(?P<a>b)',
  '(?<a>b)',
  'a(?i)',
  '(?L)a',
  '(?au)a',
  '(?i-i:a)',
  '(?#a',
  '(a)(?(1)a|b|c)',
])('%j is refused, as it is by Python', (source) => {
  expect(() => new Pattern(source)).toThrow(PatternError);
});

test.each([
  ['\\N{EM DASH}', 'write the character itself'],
  ['(a)(?i:\\1)', 'only if the whole pattern does'],
  ['(?(1)a)(b)', 'no group 1 ends before its use'],
  ['('.repeat(101) + ')'.repeat(101), 'nested too deeply'],
])('what cannot be translated is refused: %#', (source, words) => {
  expect(() => new Pattern(source)).toThrow(words);
});

test('one pattern knows letters, digits and symbols throughout Unicode', () => {
  const pattern = new Pattern('(\\d)|(\\w)');
  const template = parseTemplate('\\1\\2\\2\\2', pattern.groups);
  for (let first = 0; first < 0x20000; first += first < 0x3400 ? 0x100 : 0x1100) {
    const text = String.fromCodePoint(
      ...Array.from({ length: 0x100 }, (_, index) => first + index),
    );
    const expected = text.replace(/(?!\p{Nd})[\p{L}\p{N}_]/gu, '$&$&$&');
    expect([...pattern.replaced(text, template)].join('')).toBe(expected);
  }
});
