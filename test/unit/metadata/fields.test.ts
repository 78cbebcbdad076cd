import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseAddress } from '../../../src/domain/fields/addresses';
import { describeField, FIELDS, stripTagProblem } from '../../../src/domain/fields/fields';

test('a field with an IIM dataset has its byte limit', () => {
  expect(FIELDS.filter(({ iim, maxBytes }) => iim && !maxBytes)).toEqual([]);
  expect(FIELDS.find(({ name }) => name === 'byline')).toMatchObject({ iim: '2:80', maxBytes: 32 });
});

test.each([
  ['persons_shown', 'list', true],
  ['caption', 'text', true],
  ['filename', 'text', false],
  ['iim:2:25', 'list', true],
  ['iim:Keywords', 'list', true],
  ['iim:byline', 'list', true],
  ['iim:2:120', 'text', true],
  ['iim:2:240', 'any', true],
  ['iim:1:90', 'text', false],
  ['xmp:Iptc4xmpCore:CreatorContactInfo/CiEmailWork', 'any', true],
  ['exif:Model', 'text', true],
])('%s is %s', (name, type, writable) => {
  expect(describeField(name)).toEqual({ type, writable });
});

test.each([
  ['person_shown', 'persons_shown'],
  ['iim:Keyword', 'iim:Keywords'],
])('%s suggests %s', (name, meant) => {
  expect(describeField(name).problem).toContain(`Did you mean "${meant}"?`);
});

test.each([
  '',
  'constructor',
  'iim:2:256',
  'iim:9:1',
  'iim:2:200-255',
  'xmp:dc',
  'xmp:dc:all',
  'xmp:dc:*',
  'file:Name',
  'exif:all',
  'exif:Model=x',
  'exif:Model<x',
  'exif:Model-',
  'exif:Model\n-ver',
  'exif:-ver',
  'exif:FileName',
  'exif:directory',
  'exif:HardLink',
  'exif:Geotag',
])('%j is refused', (name) => {
  expect(describeField(name)).toEqual({ problem: expect.any(String) });
});

test.each(['gps', 'xmp', 'caption', 'iim:2:200-255', 'xmp:crs:*', 'exif:Model'])(
  'strip takes %s',
  (tag) => {
    expect(stripTagProblem(tag)).toBeUndefined();
  },
);

test.each([
  ['serial_number', 'Did you mean "serial_numbers"?'],
  ['iim:2:255-200', 'runs upwards'],
  ['width', 'not stored'],
  ['exif:*', 'not a tag address'],
])('strip refuses %s', (tag, reason) => {
  expect(stripTagProblem(tag)).toContain(reason);
});

test('the manual has the field table', () => {
  const manual = readFileSync(join(__dirname, '../../../docs/metadata.md'), 'utf8');
  const rows = manual
    .slice(0, manual.indexOf('### Tag addresses'))
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('`', '')),
    );
  expect(rows).toEqual(
    FIELDS.map(({ name, description, writable, type, iim = '', maxBytes = '', xmp }) =>
      writable ? [name, description, type, iim, String(maxBytes), xmp] : [name, description],
    ),
  );
});

test('no name in an address holds anything that ExifTool gives a meaning to', () => {
  const name = fc.string({
    unit: fc.constantFrom(...'aZ9_-*?=<>+^#$:/@. \n', 'all', 'Model'),
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.constantFrom('exif:', 'xmp:dc:', 'xmp:'), name, (scheme, rest) => {
      const { tag, prefix, path = [] } = parseAddress(scheme + rest);
      for (const part of [tag, prefix, ...path].filter((each) => each !== undefined)) {
        expect(part).toMatch(/^(?!all$)[A-Za-z][\w-]*(?<!-)$/);
      }
    }),
    { numRuns: 2000 },
  );
});
