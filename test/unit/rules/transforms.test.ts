import { toEdits } from '../../../src/domain/rules/transforms';
import { checked, reading, refusal, withTransforms } from './support';

const NFD = 'Müller'.normalize('NFD');
const original = reading(
  { city: 'Inzell', persons_shown: ['Kok', 'Leerdam'], title: '{city} $1', 'exif:Model': 'R3' },
  { event: 'broken XMP' },
);

function editsOf(...transforms) {
  return toEdits(checked(withTransforms(...transforms)).destination_transforms[1], original);
}

const run = (before, ...transforms) =>
  editsOf(...transforms).reduce((value, edit) => edit.apply(value), before);

test.each([
  ['set', { value: 'New' }, 'Old', 'New'],
  ['set', { value: 'New' }, undefined, 'New'],
  ['set', { value: '' }, 'Old', undefined],
  ['prefix', { value: 'NED: ' }, 'Kok', 'NED: Kok'],
  ['suffix', { value: ' (pool)' }, 'Kok', 'Kok (pool)'],
  ['suffix', { value: 'Pool' }, undefined, 'Pool'],
  ['replace', { find: 'a.', replacement: '$&\\1' }, 'a. ab a.', '$&\\1 ab $&\\1'],
  ['replace', { find: 'Müller', replacement: 'Kok' }, `By ${NFD}`, 'By Kok'],
  ['replace', { find: NFD, replacement: 'Kok' }, 'By Müller', 'By Kok'],
  ['replace', { find: 'Mu', replacement: 'x' }, NFD, NFD],
  ['replace', { find: 'Kok', replacement: '' }, 'Kok ', undefined],
  ['replace', { find: 'a', replacement: 'b' }, undefined, undefined],
  [
    'regex_replace',
    { pattern: '\\s*\\(Photo by [^)]+\\)', replacement: '' },
    'Kok (Photo by X)',
    'Kok',
  ],
  [
    'regex_replace',
    { pattern: '(\\w+), (\\w+)', replacement: '\\2 $1' },
    `${NFD}, Jo`,
    'Jo Müller',
  ],
  ['regex_replace', { pattern: '(\\d)', replacement: '$10 $2 $0 $& $$1' }, '7', '$10 $2 $0 $& $7'],
  ['regex_replace', { pattern: '^', replacement: 'x' }, undefined, undefined],
  ['clear', {}, 'Old', undefined],
  ['prefix', { value: '{city}: ' }, 'Kok', 'Inzell: Kok'],
  ['set', { value: '{persons_shown} {exif:Model}{country}' }, 'x', 'Kok, Leerdam R3'],
  ['set', { value: '{town} {} {{city}} {constructor}' }, 'x', '{town} {} {Inzell} {constructor}'],
  ['set', { value: '{title}' }, 'x', '{city} $1'],
])('on text, %s %j turns %j into %j', (operation, parameters, before, after) => {
  expect(run(before, { field: 'caption', operation, ...parameters })).toEqual(after);
});

test.each([
  ['set', { value: 'a, b' }, ['x', 'y'], ['a, b']],
  ['set', { value: ['a', '', '{city}'] }, undefined, ['a', 'Inzell']],
  ['set', { value: [] }, ['x'], undefined],
  ['prefix', { value: '#' }, ['a', 'b'], ['#a', '#b']],
  ['suffix', { value: '!' }, ['a', 'b'], ['a!', 'b!']],
  ['suffix', { value: '!' }, undefined, undefined],
  ['replace', { find: 'a', replacement: '' }, ['a', 'ab'], ['b']],
  ['regex_replace', { pattern: '^.', replacement: '\\g<0>.' }, ['a', 'bc'], ['a.', 'b.c']],
  ['remove', { value: 'ice' }, ['ice', 'Ice', 'ice rink', ' ice'], ['Ice', 'ice rink']],
  ['remove', { value: 'Müller' }, [NFD], undefined],
  ['remove', { value: '{persons_shown}' }, ['Kok', 'ice'], ['ice']],
  ['remove_pattern', { pattern: '(?i)^int' }, ['Internal', 'sprint'], ['sprint']],
  ['remove_pattern', { pattern: 'ü' }, [NFD, 'Kok'], ['Kok']],
  ['add', { value: 'b' }, ['a'], ['a', 'b']],
  ['add', { value: 'b' }, undefined, ['b']],
  ['add', { value: 'Müller ' }, [NFD], [NFD]],
  ['add', { value: ['{persons_shown}', 'Leerdam', '{country}'] }, ['Kok'], ['Kok', 'Leerdam']],
  ['clear', {}, ['a'], undefined],
])('on a list, %s %j turns %j into %j', (operation, parameters, before, after) => {
  expect(run(before, { field: 'keywords', operation, ...parameters })).toEqual(after);
});

test('an address takes the shape that the picture gives it', () => {
  const field = 'xmp:dc:publisher';
  expect(run('a', { field, operation: 'set', value: 'b' })).toBe('b');
  expect(run(['a'], { field, operation: 'set', value: 'b' })).toEqual(['b']);
  expect(run('a', { field, operation: 'add', value: 'b' })).toEqual(['a', 'b']);
  expect(run('a', { field, operation: 'remove', value: 'b' })).toBe('a');
});

test('transforms run in order, and variables keep to the original', () => {
  const set = { field: 'city', operation: 'set', value: 'Hamar' };
  expect(run('Inzell', set, { ...set, operation: 'suffix', value: ', not {city}' })).toBe(
    'Hamar, not Inzell',
  );
});

test('removals and replacements reach every copy, and additions do not', () => {
  const parameters = {
    set: { value: 'a' },
    prefix: { value: 'a' },
    suffix: { value: 'a' },
    add: { value: 'a' },
    remove: { value: 'a' },
    remove_pattern: { pattern: 'a' },
    replace: { find: 'a', replacement: '' },
    regex_replace: { pattern: 'a', replacement: '' },
    clear: {},
  };
  const additions = Object.keys(parameters).filter(
    (operation) =>
      !editsOf({ field: 'keywords', operation, ...parameters[operation] })[0].reachesEveryCopy,
  );
  expect(additions).toEqual(['prefix', 'suffix', 'add']);
});

test('strip is passed on with its exceptions', () => {
  expect(
    editsOf(
      { operation: 'strip', tags: ['gps'] },
      { operation: 'strip', tags: ['exif'], except: ['exif:Model'] },
    ),
  ).toEqual([
    { kind: 'strip', tags: ['gps'], except: [] },
    { kind: 'strip', tags: ['exif'], except: ['exif:Model'] },
  ]);
});

test('a variable on an unreadable field is an error', () => {
  const error = refusal(() =>
    editsOf({ field: 'caption', operation: 'prefix', value: '{event}: ' }),
  );
  expect(error.message).toBe('The new caption needs {event}, but event cannot be read: broken XMP');
});

test.each([{ operation: 'regex_replace', replacement: '' }, { operation: 'remove_pattern' }])(
  'a runaway pattern in $operation is stopped and named',
  (transform) => {
    const runaway = { field: 'keywords', pattern: '(a+)+$', ...transform };
    expect(refusal(() => run([`${'a'.repeat(60)}!`], runaway)).message).toContain('"(a+)+$"');
  },
);

test('replacements cannot grow a text without bound', () => {
  const grow = { field: 'caption', operation: 'replace', find: 'a', replacement: 'a'.repeat(5000) };
  expect(refusal(() => run('a', grow, grow, grow)).message).toContain('would be over 1000000');
});

test.each([
  [
    'replace',
    { find: 'Ann Lee', replacement: 'AP' },
    'A\u00a0B Ann\u00a0Lee\r\nC',
    'A\u00a0B AP\r\nC',
  ],
  ['replace', { find: 'Ann\u00a0Lee\nC', replacement: 'AP' }, 'A\r\nAnn Lee\r\nC!', 'A\r\nAP!'],
  ['replace', { find: '\u00a0', replacement: '' }, '10\u00a0000 m', '10000 m'],
  ['replace', { find: '\n', replacement: ' ' }, 'a\rb\r\nc', 'a b c'],
  [
    'regex_replace',
    { pattern: '(?s)(.*) by\u00a0.*', replacement: '\\1' },
    '🥇\r\n1\u202fm by Ann',
    '🥇\r\n1\u202fm',
  ],
  ['regex_replace', { pattern: '(?m)^Desk:.*\\n', replacement: '' }, 'a\r\nDesk: x\r\nb', 'a\r\nb'],
])(
  '%s %j takes any space and line end for the plain one, and keeps the rest',
  (operation, rest, before, after) => {
    expect(run(before, { field: 'caption', operation, ...rest })).toBe(after);
  },
);

test('a name with a no-break space is removed, and not added twice, by the plain one', () => {
  const name = { field: 'keywords', value: 'Femke Kok' };
  expect(run(['Femke\u00a0Kok', 'ice'], { ...name, operation: 'remove' })).toEqual(['ice']);
  expect(run(['Femke\u00a0Kok'], { ...name, operation: 'add' })).toEqual(['Femke\u00a0Kok']);
});
