import { addressesIn, route } from '../../../src/domain/rules/route';
import { checked, reading, refusal, withFilters } from './support';

const person = (value, ...destination_ids) => ({
  field: 'persons_shown',
  operator: 'contains',
  value,
  destination_ids,
});
const shown = (...persons_shown) => reading({ persons_shown });
const ids = ({ routes }) => routes.map(({ destinationId }) => destinationId);

const athletes = checked({
  version: 1,
  rules: [
    { type: 'distribute_all', destination_ids: [1, 2, 3, 4, 5] },
    { type: 'filtered_distribute', filters: [person('Athlete One', 6), person('Athlete Two', 7)] },
  ],
});

test('adds each athlete’s agency to the general ones', () => {
  expect(ids(route(athletes, reading({})))).toEqual([1, 2, 3, 4, 5]);
  expect(ids(route(athletes, shown('Athlete Two')))).toEqual([1, 2, 3, 4, 5, 7]);
  expect(ids(route(athletes, shown('Athlete Two', 'Athlete One')))).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test('splits pictures between agencies, and leaves others unrouted', () => {
  const rules = checked(withFilters(person('Athlete A', 10), person('Athlete B', 11)));
  expect(ids(route(rules, shown('Athlete B')))).toEqual([11]);
  expect(route(rules, shown('Athlete C'))).toEqual({ routes: [], warnings: [] });
});

test('gives a destination one route, with every rule that chose it', () => {
  const rules = withFilters(person('Kok', 1, 1));
  rules.rules.push({ type: 'distribute_all', destination_ids: [1] });
  expect(route(checked(rules), shown('Femke Kok')).routes).toEqual([
    {
      destinationId: 1,
      matchedBy: [
        { path: 'rules[0].filters[0]', description: 'persons_shown contains "Kok"' },
        { path: 'rules[1]', description: 'every picture' },
      ],
    },
  ]);
});

test('holds only the destinations that depend on a damaged field', () => {
  const inCity = { field: 'city', operator: 'exists' };
  const rules = checked(
    withFilters({ ...inCity, destination_ids: [1] }, person('Kok', 1, 2, 3), {
      ...inCity,
      destination_ids: [2],
    }),
  );
  const { routes } = route(rules, reading({ city: 'Inzell' }, { persons_shown: 'broken XMP' }));
  expect(routes.map(({ matchedBy, heldBecause }) => [matchedBy.length, heldBecause])).toEqual([
    [1, undefined],
    [1, undefined],
    [1, 'persons_shown cannot be read: broken XMP'],
  ]);
});

test('finds the one filter among 5,000', () => {
  const filters = Array.from({ length: 5000 }, (_, index) => person(`Athlete ${index}.`, 1));
  const { routes } = route(checked(withFilters(...filters)), shown('Athlete 4321.'));
  expect(routes[0].matchedBy.map(({ path }) => path)).toEqual(['rules[0].filters[4321]']);
});

describe('near misses', () => {
  const warningsOf = (...filters) =>
    route(checked(withFilters(...filters)), shown('Müller')).warnings;

  test.each([
    [person('müller', 1), 'case. Set ignore_case to'],
    [person('Muller', 1), 'accents. Set ignore_accents to'],
    [person('MULLER', 1), 'case and accents. Set ignore_case and ignore_accents to'],
    [{ ...person('MULLER', 1), ignore_case: true }, 'accents. Set ignore_accents to'],
    [{ ...person('^mül+er', 1), operator: 'regex' }, 'case. Set ignore_case to'],
  ])('%j warns', (filter, words) => {
    expect(warningsOf(filter)).toEqual([expect.stringContaining(`failed only on ${words}`)]);
  });

  test('a filter that also fails on something else does not warn', () => {
    const wrongCase = { field: 'persons_shown', operator: 'equals', value: 'müller' };
    expect(warningsOf({ all: [wrongCase, { field: 'city', operator: 'exists' }] })).toEqual([]);
    expect(warningsOf({ all: [wrongCase, { ...wrongCase, operator: 'not_equals' }] })).toHaveLength(
      1,
    );
  });

  test('are bounded in number', () => {
    const warnings = warningsOf(...Array(50).fill(person('müller', 1)));
    expect(warnings).toHaveLength(11);
    expect(warnings.at(-1)).toBe('40 more filters failed only on case or accents.');
  });
});

describe('a runaway pattern', () => {
  const runaway = { field: 'caption', operator: 'regex', value: '(a+)+$' };
  const rules = checked(withFilters({ ...runaway, value: 'a+!' }, runaway));

  test('is stopped and named, and the next picture is routed', () => {
    const error = refusal(() => route(rules, reading({ caption: `${'a'.repeat(60)}!` })));
    expect(error.message).toContain('"(a+)+$" took too long');
    expect(ids(route(rules, reading({ caption: 'aaa' })))).toEqual([1]);
  });

  test('does not fail a job if it runs away only in the search for near misses', () => {
    expect(ids(route(rules, reading({ caption: `${'A'.repeat(60)}!` })))).toEqual([]);
  });

  test('is not run when its filter has no destination left', () => {
    const idle = checked(withFilters({ ...runaway, destination_ids: [] }));
    expect(ids(route(idle, reading({ caption: `${'a'.repeat(60)}!` })))).toEqual([]);
  });
});

test('lists the addresses of filters, transforms and variables once', () => {
  const rules = checked({
    ...withFilters(
      { any: [{ all: [{ field: 'iim:2:25', operator: 'exists' }] }] },
      { field: 'caption', operator: 'contains', value: '{exif:Make}' },
    ),
    destination_transforms: {
      1: [
        { field: 'xmp:photoshop:Source', operation: 'set', value: '{exif:Model} {city} {a:b}' },
        { field: 'keywords', operation: 'add', value: ['{iim:2:25}'] },
        { operation: 'strip', tags: ['iim:2:200-255'] },
      ],
    },
  });
  expect(addressesIn(rules).sort()).toEqual([
    'exif:Make',
    'exif:Model',
    'iim:2:25',
    'xmp:photoshop:Source',
  ]);
});
