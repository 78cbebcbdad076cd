import fc from 'fast-check';
import { AppError } from '../../../src/common/errors';
import { checkRules, withoutDestination } from '../../../src/domain/rules/check';
import { evaluateCondition } from '../../../src/domain/rules/conditions';
import { route } from '../../../src/domain/rules/route';
import { toEdits } from '../../../src/domain/rules/transforms';
import { checked, reading, withFilters, withTransforms } from './support';

// Few syllables, so that matches and near misses are common.
const syllable = fc.constantFrom(
  'Kok',
  'kok',
  'Mül',
  'MUL',
  'ß',
  'ss',
  'İz',
  'iz',
  'ΟΣ',
  'ᾳ',
  'αι',
  '😀',
);
const word = fc.array(syllable, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(''));
const words = fc.array(word, { minLength: 1, maxLength: 3 });
const metadata = fc.record(
  { caption: words.map((parts) => parts.join(' ')), city: word, keywords: words },
  { requiredKeys: [] },
);
const field = fc.constantFrom('caption', 'city', 'keywords');
const comparison = fc.record({
  field,
  operator: fc.constantFrom(
    ...['contains', 'equals', 'starts_with', 'ends_with', 'regex', 'exists'],
    ...['not_contains', 'not_equals', 'not_exists'],
  ),
  value: word,
  ignore_case: fc.boolean(),
  ignore_accents: fc.boolean(),
});
const groupOf = (part) =>
  fc
    .tuple(fc.constantFrom('all', 'any'), fc.array(part, { minLength: 1, maxLength: 3 }))
    .map(([key, parts]) => ({ [key]: parts }));
const condition = fc.oneof(comparison, groupOf(fc.oneof(comparison, groupOf(comparison))));
const filters = fc.array(
  fc
    .tuple(condition, fc.subarray([1, 2, 3, 4]))
    .map(([test, ids]) => ({ ...test, destination_ids: ids })),
  { maxLength: 6 },
);

const routesOf = (list, picture) => route(checked(withFilters(...list)), picture).routes;
const ids = (routes) => routes.map(({ destinationId }) => destinationId);
const holds = (test, values) => evaluateCondition(test, reading(values)).outcome === 'holds';

test('a picture goes once to each destination of each filter that holds, in any order of filters', () => {
  fc.assert(
    fc.property(filters, metadata, (list, values) => {
      const wanted = list
        .filter((filter) => holds(filter, values))
        .flatMap((filter) => filter.destination_ids);
      expect(ids(routesOf(list, reading(values)))).toEqual([...new Set(wanted)].sort());
      expect(ids(routesOf(list.toReversed(), reading(values)))).toEqual(
        [...new Set(wanted)].sort(),
      );
    }),
  );
});

test('what is decided without a damaged field is right whatever the field held', () => {
  fc.assert(
    fc.property(filters, metadata, field, (list, values, damaged) => {
      const truth = ids(routesOf(list, reading(values)));
      const routes = routesOf(
        list,
        reading({ ...values, [damaged]: undefined }, { [damaged]: 'cut' }),
      );
      expect(truth).toEqual(expect.arrayContaining(ids(routes.filter((one) => !one.heldBecause))));
      expect(ids(routes)).toEqual(expect.arrayContaining(truth));
    }),
  );
});

test('each not_ operator is the opposite of its own, and Unicode form does not matter', () => {
  fc.assert(
    fc.property(
      comparison,
      fc.constantFrom('contains', 'equals', 'exists'),
      metadata,
      (base, operator, values) => {
        const decomposed = JSON.parse(JSON.stringify(values).normalize('NFD'));
        expect(holds({ ...base, operator: `not_${operator}` }, decomposed)).toBe(
          !holds({ ...base, operator }, values),
        );
      },
    ),
  );
});

test('deleting a destination leaves valid rules that route the others as before', () => {
  fc.assert(
    fc.property(filters, metadata, (list, values) => {
      const after = checkRules(withoutDestination(checked(withFilters(...list)), 2), [1, 3, 4]);
      expect(route(after, reading(values)).routes).toEqual(
        routesOf(list, reading(values)).filter(({ destinationId }) => destinationId !== 2),
      );
    }),
  );
});

test('adding twice is adding once, and removing undoes it', () => {
  fc.assert(
    fc.property(words, word, (keywords, value) => {
      const [add, remove] = toEdits(
        ['add', 'remove'].map((operation) => ({ field: 'keywords', operation, value })),
        reading({}),
      );
      expect(add.apply(keywords)).toContain(value);
      expect(add.apply(add.apply(keywords))).toEqual(add.apply(keywords));
      expect(remove.apply(add.apply(keywords)) ?? []).toEqual(
        keywords.filter((item) => item !== value),
      );
    }),
  );
});

test('any input is refused as invalid, or else can be run', () => {
  const pattern = fc.string({ unit: fc.constantFrom(...'()[]{}\\?*+|^$-,1abPgü<>=!:#i ') });
  const junk = fc.jsonValue({ maxDepth: 2 });
  const document = fc.oneof(
    junk,
    fc
      .tuple(comparison, fc.constantFrom('field', 'value', 'all'), junk)
      .map(([base, key, value]) => withFilters({ ...base, [key]: value })),
    fc
      .tuple(comparison, pattern)
      .map(([base, value]) => withFilters({ ...base, operator: 'regex', value })),
    fc.tuple(pattern, pattern).map(([source, replacement]) =>
      withTransforms({
        field: 'caption',
        operation: 'regex_replace',
        pattern: source,
        replacement,
      }),
    ),
  );
  const picture = reading({ caption: 'ab 1ü', city: 'a', keywords: ['b'] });
  fc.assert(
    fc.property(document, (input) => {
      let rules;
      try {
        rules = checked(input);
      } catch (error) {
        return error instanceof AppError && error.issues.length > 0;
      }
      toEdits(rules.destination_transforms?.[1] ?? [], picture).forEach((edit) =>
        edit.apply('ab 1ü'),
      );
      return route(rules, picture).routes.length <= 1;
    }),
    { numRuns: 600 },
  );
});
