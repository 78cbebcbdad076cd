import { decodeText } from '../../../src/common/decode-text';
import { parseLenientJson } from '../../../src/rest/json-body';

test('comments and trailing commas go, and text that looks like them stays', () => {
  expect(parseLenientJson('{ "a": ["//x", "/* y */",], // z\n }')).toEqual({
    a: ['//x', '/* y */'],
  });
});

test('__proto__ is a key like any other', () => {
  expect(Object.keys(parseLenientJson('{ "__proto__": { "is_admin": true } }'))).toEqual([
    '__proto__',
  ]);
});

test.each([
  ['{\n  "a": 1\n  "b": 2 }', 'line 3, column 3: comma expected'],
  ['{ “a”: 1 }', 'straight double quotes'],
  ['{ "pattern": "\\s*" }', 'each backslash twice'],
  ['{\u00a0"a": 1 }', 'U+00A0'],
  ['{ "a": [{ "b": 1, "b": 2 }] }', 'a[0].b: is given twice'],
  ['```json\n{}\n```', 'Leave out the ```'],
  ['{} {}', 'end of file expected'],
])('%j is refused with its cause', (text, words) => {
  expect(() => parseLenientJson(text)).toThrow(words);
});

test('endless nesting is refused', () => {
  expect(() => parseLenientJson('['.repeat(200_000))).toThrow('nested too deeply');
});

test('a byte-order mark or a declared charset is followed, and nothing is guessed', () => {
  expect(decodeText(Buffer.from('\ufeffMüller', 'utf16le'))).toBe('Müller');
  expect(decodeText(Buffer.from('\ufeffMüller'), 'iso-8859-1')).toBe('Müller');
  expect(decodeText(Buffer.from('Müller', 'latin1'), 'iso-8859-1')).toBe('Müller');
  expect(() => decodeText(Buffer.from('Müller', 'latin1'))).toThrow('Save it as UTF-8');
});
