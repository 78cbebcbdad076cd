import { NEW_CONDITION, NEW_REQUIREMENT, withOperator } from '../../../src/desk/rules/edits';
import { idleRewrites } from '../../../src/desk/rules/idle-rewrites';
import { picturesFor, requirementsInWords, rewriteInWords } from '../../../src/desk/rules/summary';
import { splitValue } from '../../../src/desk/ui/split-value';
import { inFormWords } from '../../../src/desk/words/rules';

const LENIENT = { ignore_case: true, ignore_accents: true };

it('ignores case and accents in new conditions, and leaves stored ones strict', () => {
  expect(NEW_CONDITION).toMatchObject(LENIENT);
  expect(withOperator(NEW_REQUIREMENT, 'contains')).toMatchObject(LENIENT);
  const measured = withOperator(NEW_CONDITION, 'gte');
  expect(measured).not.toHaveProperty('ignore_case');
  expect(withOperator(measured, 'equals')).toMatchObject(LENIENT);
  const stored = { field: 'city', operator: 'equals', value: 'Bern' };
  expect(withOperator(stored, 'contains')).toEqual({ ...stored, operator: 'contains' });
});

it.each([
  ['A, B', ['A', 'B']],
  ['A, ', ['A']],
  ['Smith, Jr.; Lee', ['Smith, Jr.', 'Lee']],
  ['Smith, Jr.\r\nLee\n', ['Smith, Jr.', 'Lee']],
])('offers to split %j', (text, parts) => expect(splitValue(text)).toEqual(parts));

it('says in words what a destination gets', () => {
  const either = {
    any: [
      { field: 'rating', operator: 'gte', value: 4 },
      { field: 'event', operator: 'exists' },
    ],
  };
  const filters = [
    {
      all: [{ field: 'byline', operator: 'equals', value: 'Ann' }, either],
      destination_ids: [1, 2],
    },
  ];
  const rules = [
    { type: 'filtered_distribute', filters },
    { type: 'distribute_all', destination_ids: [2] },
  ];
  expect([1, 2, 3].map((id) => picturesFor({ rules }, id))).toEqual([
    [
      'Pictures where photographer is exactly “Ann” (capitals matter) and (rating is at least 4 or event is filled in)',
    ],
    ['Every picture'],
    [],
  ]);
});

it('says in words what is rewritten and required', () => {
  expect(
    rewriteInWords({ operation: 'strip', tags: ['gps', 'byline'], except: ['exif:Model'] }),
  ).toBe('Strip the GPS position and photographer, except exif:Model');
  expect(rewriteInWords({ field: 'keywords', operation: 'add', value: ['a', 'b'] })).toBe(
    'Add “a”, “b” to the keywords',
  );
  const filled = (field) => ({ field, operator: 'exists' });
  expect(
    requirementsInWords([
      filled('caption'),
      { field: 'headline', operator: 'max_length', value: 64 },
      { all: [filled('byline'), filled('country_code')] },
    ]),
  ).toEqual(['Caption, photographer and country code', 'Headline is no longer than 64 characters']);
});

it('calls the byline the photographer, except where it is to be typed', () => {
  expect(inFormWords('byline is text, not "byline" or {byline}')).toBe(
    'photographer is text, not "byline" or {byline}',
  );
});

describe('rewrites that changed nothing', () => {
  const remove = (find) => ({ field: 'caption', operation: 'replace', find, replacement: '' });
  async function changesBy(rewrites) {
    const after = rewrites.reduce((text, { find = '' }) => text.replace(find, ''), 'abc');
    return after === 'abc' ? [] : [{ field: 'caption', before: 'abc', after }];
  }

  it.each([
    ['x', [0], 0],
    ['xy', [0, 1], 0],
    ['a', [], 0],
    ['xa', [0], 1],
    ['aab', [1], 2],
    ['axxxxxxxxx', [1, 2, 3, 4, 5], 6],
  ])('finds them among %s', async (letters, idle, tries) => {
    const rewrites = [...letters].map(remove);
    const ask = jest.fn(changesBy);
    expect(await idleRewrites(rewrites, await changesBy(rewrites), ask)).toEqual(idle);
    expect(ask).toHaveBeenCalledTimes(tries);
  });
});
