import fc from 'fast-check';
import { withRequired } from '../../../src/desk/rules/draft-forecast';
import { namesAsText, readChoice, withChoice } from '../../../src/desk/rules/picture-choice';
import { otherRewrites, REWRITE_PRESETS } from '../../../src/desk/rules/rewrite-presets';
import { picturesFor } from '../../../src/desk/rules/summary';
import {
  afterChanges,
  isOvertaken,
  requirementsOf,
  USUAL_WISHES,
  wishesOf,
  withChange,
  withWishes,
} from '../../../src/desk/rules/wishes';
import { splitValue } from '../../../src/desk/ui/split-value';
import { route } from '../../../src/domain/rules/route';
import { toEdits } from '../../../src/domain/rules/transforms';
import { checked, reading, withFilters, withTransforms } from '../rules/support';

const LENIENT = { ignore_case: true, ignore_accents: true };
const ofAthletes = (...value) => ({ field: 'persons_shown', operator: 'in', value, ...LENIENT });
const rated = (value) => ({ field: 'rating', operator: 'gte', value });
const wishesIn = (rules, requirements = []) => wishesOf(rules, { id: 1, requirements });
const [CREDIT, GUIDE_CREDIT] = REWRITE_PRESETS.removesCredit.forms;
const [GPS] = REWRITE_PRESETS.removesGps.forms;

describe('removing the credit', () => {
  const [edit] = toEdits(checked(withTransforms(CREDIT)).destination_transforms[1], reading({}));

  it.each([
    '(Photo by Ann Lee/Getty Images)',
    '(PHOTO BY ANN LEE)',
    '( photo\u00a0by Ann Lee )',
    '(Photo by Ann Lee (NED)/Agency (Pool (IOC)))',
    '(Photo by\r\nAnn Lee)',
    '(Photos by Ann Lee) (Photograph by Bo Li)',
    '[Photo by Ann Lee]',
    '(Photo: Ann Lee)',
    '(Foto: Zoë Müller)',
    '(Photo © Ann Lee)',
    '(Photo credit should read ANN LEE/AFP via Getty Images)',
    '(Credit Image: © Ann Lee/ZUMA Wire)',
    '(AP Photo/Ann Lee)',
    '(Photo by Ann Lee/Getty Images',
  ])('takes %j', (credit) =>
    expect(edit.apply(`Kok (NED) wins. ${credit}`)).toBe('Kok (NED) wins.'),
  );

  it.each([
    ['(Photo by Ann Lee) Kok wins', 'Kok wins'],
    ['Kok wins (Photo by Ann Lee) in Inzell (GER)', 'Kok wins in Inzell (GER)'],
    ['Kok wins.\n(Photo by Ann Lee)\nNo sales', 'Kok wins.\nNo sales'],
    ['(Photo by Ann Lee)', undefined],
  ])('leaves no gap in %j', (before, after) => expect(edit.apply(before)).toBe(after));

  it.each([
    'Kok wins (photo finish) by a blade',
    'Kok poses for a photo by the rink (Photo 3 of 5)',
    'Kok (picture byline to follow)',
    `(Photo by Ann Lee ${'Kok wins. '.repeat(20)}`,
    `${' '.repeat(2000)}${'(Photo by ('.repeat(200)}) and ${'more '.repeat(20)}`,
  ])('leaves other text alone: %#', (caption) => expect(edit.apply(caption)).toBe(caption));
});

describe('reading wishes back', () => {
  it('knows the recipes, in any order of keys', () => {
    const rules = {
      ...withFilters({ all: [rated('3'), { ...ofAthletes(), operator: 'equals', value: 'Kok' }] }),
      destination_transforms: {
        1: [{ tags: ['serial_numbers', 'gps'], operation: 'strip' }, GUIDE_CREDIT],
      },
    };
    expect(wishesIn(rules)).toMatchObject({
      pictures: { athletes: ['Kok'], stars: 3 },
      removesCredit: true,
      removesGps: true,
    });
    expect(picturesFor(rules, 1)).toEqual(['Pictures of “Kok” with 3 stars or more']);
  });

  it.each([
    { ...ofAthletes('Kok'), ignore_accents: false },
    { ...ofAthletes(), operator: 'contains', value: 'Kok' },
    ofAthletes('{byline}'),
    ofAthletes('Kok; Lee'),
    rated(2.5),
    { any: [ofAthletes('Kok'), rated(3)] },
    { all: [ofAthletes('Kok'), ofAthletes('Lee')] },
    { all: [rated(3), { field: 'city', operator: 'exists' }] },
  ])('does not take %j for a preset', (filter) => {
    expect(readChoice(withFilters(filter), 1)).toMatchObject({ choice: 'none', others: [filter] });
  });

  it('does not take a rewrite with a condition or an exception for a preset', () => {
    const rules = withTransforms({ ...CREDIT, when: rated(3) }, { ...GPS, except: ['exif:Model'] });
    expect(wishesIn(rules)).toMatchObject({ removesCredit: false, removesGps: false });
  });

  it('keeps the requirements that have no tick', () => {
    const filled = (field, more = {}) => ({ field, operator: 'exists', ...more });
    const others = [filled('caption', { message: 'Caption it' }), filled('city')];
    const wishes = wishesIn({ rules: [] }, [filled('byline', LENIENT), ...others]);
    expect(wishes).toMatchObject({ required: ['byline'], otherRequirements: others });
    expect(requirementsOf({ ...wishes, required: ['caption'] })).toEqual([
      ...others,
      filled('caption'),
    ]);
  });

  it.each([[['A', 'B']], [['Smith, Jr.']], [['Smith, Jr.', 'Lee']], [[]]])(
    'shows %j as text that means the same names',
    (names) => expect(splitValue(namesAsText(names))).toEqual(names),
  );
});

it('leaves a shared filter to the others, and no empty rule behind', () => {
  const shared = withFilters({ ...rated(3), destination_ids: [1, 2] });
  const parted = withChoice(shared, 1, { stars: 5 });
  expect(parted.rules.map(({ filters }) => filters)).toEqual([
    [{ ...rated(3), destination_ids: [2] }],
    [{ ...rated(5), destination_ids: [1] }],
  ]);
  expect(withChoice(parted, 1, 'none').rules).toEqual([parted.rules[0]]);
});

it('tells a change made elsewhere from one that agrees, or is to another wish', () => {
  const changes = withChange({}, 'pictures', 'every', { stars: 2 });
  const overtaken = (saved) => isOvertaken(changes, { ...USUAL_WISHES, ...saved }, 'pictures');
  expect(overtaken({ pictures: { stars: 4 } })).toBe(true);
  expect(overtaken({ pictures: { stars: 2 } })).toBe(false);
  expect(overtaken({ removesGps: true })).toBe(false);
  expect(afterChanges({ ...USUAL_WISHES, removesGps: true }, changes)).toMatchObject({
    pictures: { stars: 2 },
    removesGps: true,
  });
  expect(withChange(changes, 'pictures', 'every', 'every')).toEqual({});
});

it('forecasts unsaved ticks on the rewritten copy', () => {
  const sent = { outcome: 'send', missing_fields: [], other_requirements: [], changes: [] };
  const emptied = { ...sent, changes: [{ field: 'caption', before: 'a', after: null }] };
  expect(withRequired(emptied, { caption: 'a', byline: 'b' }, ['caption', 'byline'])).toMatchObject(
    {
      outcome: 'held',
      missing_fields: ['caption'],
    },
  );
  const held = { ...sent, outcome: 'held', missing_fields: ['byline'] };
  expect(withRequired(held, {}, []).outcome).toBe('send');
  expect(withRequired({ ...held, missing_fields: ['city'] }, {}, []).outcome).toBe('held');
  expect(withRequired({ ...sent, outcome: 'not_matched' }, {}, ['byline']).outcome).toBe(
    'not_matched',
  );
});

describe('on any rules, by the real router', () => {
  const NAMES = ['Zoë Müller', 'Ann Lee', 'Ann Lee Costa'];
  const names = fc.subarray(NAMES, { minLength: 1 });
  const stars = fc.integer({ min: 1, max: 5 });
  const ids = fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 3 });
  const comparison = fc.oneof(
    names.map((some) => ofAthletes(...some)),
    stars.map(rated),
    fc.record({
      field: fc.constant('persons_shown'),
      operator: fc.constantFrom('contains', 'not_contains', 'equals', 'not_equals'),
      value: fc.constantFrom(...NAMES),
    }),
  );
  const group = (part) =>
    fc
      .tuple(fc.constantFrom('all', 'any'), fc.array(part, { minLength: 1, maxLength: 2 }))
      .map(([match, parts]) => ({ [match]: parts }));
  const filter = fc
    .tuple(fc.oneof(comparison, group(comparison), group(group(comparison))), ids)
    .map(([condition, destination_ids]) => ({ ...condition, destination_ids }));
  const rule = fc.oneof(
    {
      weight: 1,
      arbitrary: ids.map((destination_ids) => ({ type: 'distribute_all', destination_ids })),
    },
    {
      weight: 4,
      arbitrary: fc
        .array(filter, { maxLength: 3 })
        .map((filters) => ({ type: 'filtered_distribute', filters })),
    },
  );
  const rewrites = fc.array(
    fc.constantFrom(
      CREDIT,
      GUIDE_CREDIT,
      GPS,
      { ...CREDIT, when: rated(3) },
      { field: 'city', operation: 'clear' },
    ),
    { maxLength: 3 },
  );
  const documents = fc.record({
    version: fc.constantFrom(1, 2),
    arrival_transforms: rewrites,
    rules: fc.array(rule, { maxLength: 4 }),
    destination_transforms: fc.dictionary(fc.constantFrom('1', '2', '3'), rewrites),
  });
  const anyWishes = fc.record({
    pictures: fc.oneof(
      fc.constantFrom('every', 'none'),
      fc.record({ athletes: names }),
      fc.record({ stars }),
      fc.record({ athletes: names, stars }),
    ),
    removesCredit: fc.boolean(),
    removesGps: fc.boolean(),
  });
  const pictures = fc.record({
    people: fc.subarray(NAMES),
    isShouted: fc.boolean(),
    rating: fc.integer({ min: -1, max: 5 }),
    unreadable: fc.constantFrom({}, {}, {}, { persons_shown: 'broken XMP' }),
  });

  function routesOf(rules, { people, isShouted, rating, unreadable }) {
    const persons_shown = isShouted
      ? people.map((name) => name.replace('Zoë Mü', 'Zoe Mu').toUpperCase())
      : people;
    const metadata = { rating: String(rating), ...(people.length > 0 && { persons_shown }) };
    const { routes } = route(rules, reading(metadata, unreadable));
    return new Map(
      routes.map(({ destinationId, heldBecause }) => [destinationId, heldBecause ?? 'sent']),
    );
  }
  const always = (check) =>
    fc.assert(
      fc.property(
        documents,
        anyWishes,
        fc.array(pictures, { minLength: 5 }),
        (before, wishes, some) => {
          const copy = JSON.stringify(before);
          check({ before, after: withWishes(before, 1, wishes), wishes, some });
          expect(JSON.stringify(before)).toBe(copy);
        },
      ),
      { numRuns: 200 },
    );

  it('changes nothing for another destination', () =>
    always(({ before, after, some }) => {
      const forOthers = (rules) => ({
        ...rules,
        rules: some.map((picture) => [...routesOf(rules, picture)].filter(([id]) => id !== 1)),
        destination_transforms: { ...rules.destination_transforms, 1: [] },
      });
      expect(forOthers(after)).toEqual(forOthers(before));
    }));

  it('sends what was ticked, what the page shows as kept, and nothing else', () =>
    always(({ before, after, wishes: { pictures: choice }, some }) => {
      const kept = withFilters(...readChoice(before, 1).others);
      for (const picture of some.map((each) => ({ ...each, unreadable: {} }))) {
        const isTicked =
          typeof choice === 'string'
            ? choice === 'every'
            : (choice.athletes?.some((name) => picture.people.includes(name)) ?? true) &&
              picture.rating >= (choice.stars ?? -1);
        expect(routesOf(after, picture).has(1)).toBe(isTicked || routesOf(kept, picture).has(1));
      }
    }));

  it('reads back what was saved, and saves nothing that was only read', () =>
    always(({ before, after, wishes }) => {
      // With nothing ticked, a kept filter that a tick can stand for is shown as that tick.
      const { pictures: choice, ...rewritten } = wishes;
      expect(wishesIn(checked(after))).toMatchObject(choice === 'none' ? rewritten : wishes);
      expect(otherRewrites(after, 1)).toEqual(otherRewrites(before, 1));
      expect(withWishes(before, 1, wishesIn(before))).toBe(before);
    }));
});
