import { OpenApiGeneratorV31, OpenAPIRegistry } from '@asteasolutions/zod-to-openapi';
import {
  checkRules,
  DEFAULT_RULE_LIMITS,
  withoutDestination,
} from '../../../src/domain/rules/check';
import { EMPTY_RULES, rulesDocumentSchema } from '../../../src/domain/rules/schema';
import { checked, refusal, withFilters, withTransforms } from './support';

const filter = { field: 'persons_shown', operator: 'contains', value: 'Femke Kok' };
const stripCredit = {
  field: 'caption',
  operation: 'regex_replace',
  pattern: '\\s*\\(Photo by [^)]+\\)',
  replacement: '',
};
const issuesOf = (document) => refusal(() => checked(document)).issues;

function nested(levels, condition = filter) {
  for (let level = 0; level < levels; level++)
    condition = { [level % 2 ? 'all' : 'any']: [condition] };
  return condition;
}

test.each([
  EMPTY_RULES,
  { version: 1, rules: [], destination_transforms: {} },
  { rules: [{ destination_ids: [3, 1, 2], type: 'distribute_all' }] },
  withFilters({ ...filter, destination_ids: [4] }),
  withFilters({ ...filter, value: ' Müller '.normalize('NFD') }),
  withFilters(nested(8)),
  { version: 1, rules: [], destination_transforms: { 8: [stripCredit] } },
])('document %# reads back as it was written', (document) => {
  const written = JSON.stringify(document);
  expect(JSON.stringify(checked(JSON.parse(written)))).toBe(written);
});

test.each([
  [null, '', 'expected an object, got null'],
  [{ version: 1 }, 'rules', 'is required'],
  [{ version: 3, rules: [] }, 'version', 'got 3'],
  [{ rules: [], destination_transform: {} }, 'destination_transform', '"destination_transforms"?'],
  [{ rules: [{ type: 'distribute-all' }] }, 'rules[0].type', 'Did you mean "distribute_all"?'],
  [
    { rules: [{ type: 'distribute_all', destination_ids: [1, 99] }] },
    'rules[0].destination_ids[1]',
    '99 is not a destination of this bundle',
  ],
  [
    { rules: [], destination_transforms: { 99: [] } },
    'destination_transforms.99',
    'not a destination',
  ],
  [
    { rules: [], destination_transforms: { '01': [] } },
    'destination_transforms.01',
    'not a destination',
  ],
  [
    JSON.parse('{"rules":[],"destination_transforms":{"__proto__":3}}'),
    'destination_transforms.__proto__',
    'not a destination',
  ],
])('refuses the document %j', (document, path, words) => {
  expect(issuesOf(document)).toEqual([{ path, message: expect.stringContaining(words) }]);
});

test.each([
  [{ field: 'person_shown' }, 'field', 'Did you mean "persons_shown"?'],
  [{ field: 'constructor' }, 'field', 'Unknown field'],
  [{ operator: 'contain' }, 'operator', 'Did you mean "contains"?'],
  [{ ignorecase: true }, 'ignorecase', 'Did you mean "ignore_case"?'],
  [{ all: [filter] }, 'all', 'is not a known key'],
  [{ destination_ids: [12] }, 'destination_ids[0]', 'not a destination'],
  [{ destination_ids: undefined }, 'destination_ids', 'is required'],
  [{ value: undefined }, 'value', 'is required for contains'],
  [{ value: ' ' }, 'value', 'must not be empty'],
  [{ value: ['a'] }, 'value', 'takes one value'],
  [{ operator: 'in' }, 'value', 'takes a list'],
  [{ operator: 'in', value: [] }, 'value', 'must not be empty'],
  [{ operator: 'gte' }, 'value', 'a number or a date'],
  [{ operator: 'lte', value: '2026-13-01' }, 'value', 'a number or a date'],
  [{ operator: 'max_length', value: 1.5 }, 'value', 'a whole number'],
  [{ operator: 'regex', value: 'a(b' }, 'value', 'missing ) for the ( at position 1'],
  [{ operator: 'regex', value: 'a'.repeat(1001) }, 'value', 'at most 1000 characters'],
])('refuses the filter %#', (change, key, words) => {
  expect(issuesOf(withFilters({ ...filter, ...change }))).toEqual([
    { path: `rules[0].filters[0].${key}`, message: expect.stringContaining(words) },
  ]);
});

test.each([
  [{ field: 'caption', operation: 'prefx' }, 'operation', 'Did you mean "prefix"?'],
  [{ field: 'captoin', operation: 'clear' }, 'field', 'Did you mean "caption"?'],
  [{ field: 'filename', operation: 'clear' }, 'field', 'read-only'],
  [{ field: 'caption', operation: 'set' }, 'value', 'is required'],
  [{ field: 'caption', operation: 'set', value: ['a'] }, 'value', 'not a list field'],
  [{ field: 'caption', operation: 'set', value: 'a\0' }, 'value', 'U+0000'],
  [{ field: 'caption', operation: 'add', value: 'a' }, 'operation', 'works on lists'],
  [{ field: 'caption', operation: 'remove', value: 'a' }, 'operation', 'works on lists'],
  [{ field: 'caption', operation: 'remove_pattern', pattern: 'a' }, 'operation', 'works on lists'],
  [{ field: 'caption', operation: 'replace', find: '', replacement: '' }, 'find', 'not be empty'],
  [{ ...stripCredit, pattern: '[a' }, 'pattern', 'missing ]'],
  [{ ...stripCredit, replacement: '\\1' }, 'replacement', 'no group 1'],
  [{ ...stripCredit, replacement: '\\g<name>' }, 'replacement', 'no group name'],
  [{ ...stripCredit, replacement: '\\q' }, 'replacement', 'unknown escape'],
  [{ ...stripCredit, replacement: '\\0' }, 'replacement', 'U+0000'],
  [{ operation: 'strip', tags: ['gps', 'gsp'] }, 'tags[1]', 'Did you mean "gps"?'],
  [{ operation: 'strip', tags: ['xmp'], except: ['nonsense'] }, 'except[0]', 'nonsense'],
])('refuses the transform %j', (transform, key, words) => {
  expect(issuesOf(withTransforms(transform))).toEqual([
    { path: `destination_transforms.1[0].${key}`, message: expect.stringContaining(words) },
  ]);
});

test.each([{ field: 'town' }, { operator: 'is' }])(
  'locates %j in a group, below a prefix',
  (change) => {
    const document = withFilters(nested(2, { ...filter, ...change }));
    expect(
      refusal(() => checkRules(document, [1], ['rules'])).issues.map(({ path }) => path),
    ).toEqual([`rules.rules[0].filters[0].all[0].any[0].${Object.keys(change)[0]}`]);
  },
);

describe('limits', () => {
  test.each([9, 100_000])('%d levels of nesting are refused', (levels) => {
    expect(issuesOf(withFilters(nested(levels)))).toEqual([
      { path: 'rules[0].filters[0]', message: '"all" and "any" may be nested at most 8 deep' },
    ]);
  });

  test('filters are counted across rules', () => {
    const { rules } = withFilters(...Array(2501).fill(filter));
    expect(issuesOf({ rules: [...rules, ...rules] })[0].message).toContain('at most 5000 filters');
  });

  test('a flood of mistakes is refused at the first', () => {
    expect(issuesOf(withFilters({ all: Array(300_000).fill({}) }))).toEqual([
      { path: 'rules[0].filters[0].all[0].field', message: 'is required' },
    ]);
  });

  test.each([{ filters: 1 }, { nesting: 1 }, { patternLength: 1 }])('%j can be set', (limit) => {
    const document = withFilters(nested(2), { ...filter, operator: 'regex' });
    const limits = { ...DEFAULT_RULE_LIMITS, ...limit };
    expect(refusal(() => checkRules(document, [1], [], limits)).message).toContain('at most 1 ');
  });
});

test('a deleted destination leaves the rules and transforms, and its filters stay', () => {
  const rules = (all, filtered, destination_transforms) => ({
    rules: [
      { type: 'distribute_all', destination_ids: all },
      { type: 'filtered_distribute', filters: [{ ...filter, destination_ids: filtered }] },
    ],
    destination_transforms,
  });
  const before = checked(rules([1, 2], [2], { 1: [stripCredit], 2: [stripCredit] }));
  expect(checkRules(withoutDestination(before, 2), [1])).toEqual(
    rules([1], [], { 1: [stripCredit] }),
  );
  expect(withoutDestination(EMPTY_RULES, 2)).toStrictEqual(EMPTY_RULES);
});

test('the schema becomes OpenAPI 3.1, recursion included', () => {
  const registry = new OpenAPIRegistry();
  const body = { content: { 'application/json': { schema: rulesDocumentSchema } } };
  registry.registerPath({ method: 'put', path: '/rules', request: { body }, responses: {} });
  const { components } = new OpenApiGeneratorV31(registry.definitions).generateDocument({
    openapi: '3.1.0',
    info: { title: 'Rules', version: '1' },
  });
  expect(components.schemas.Condition.anyOf[1].properties.all.items).toEqual({
    $ref: '#/components/schemas/Condition',
  });
});
