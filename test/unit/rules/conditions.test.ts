import { evaluateCondition } from '../../../src/domain/rules/conditions';
import { route } from '../../../src/domain/rules/route';
import { checked, reading, withFilters } from './support';

const picture = reading(
  {
    caption: ' Femke Kok wins in Heerenveen ',
    byline: 'Jürgen Müller'.normalize('NFD'),
    persons_shown: ['Jutta Leerdam', 'Kok, Femke'],
    city: 'Heerenveen',
    state: 'Łódź',
    sublocation: 'Große Straße',
    headline: '  ',
    label: '😀😀',
    title: '007',
    rating: '4',
    width: '10000',
    date_created: '2026-02-14T18:30:00+01:00',
    'exif:ExposureTime': '1/2000',
    'exif:DateTimeOriginal': '2026:02:14 18:30:00',
  },
  { event: 'the XMP is cut short' },
);

function outcome(condition) {
  const { routes } = route(checked(withFilters(condition)), picture);
  const routed = routes.length ? (routes[0].heldBecause ? 'unknown' : 'holds') : 'fails';
  expect(evaluateCondition(condition, picture).outcome).toBe(routed);
  return routed;
}

test.each([
  ['caption', 'contains', 'Kok wins', true],
  ['caption', 'contains', 'kok', false],
  ['persons_shown', 'contains', 'Femke', true],
  ['persons_shown', 'contains', 'LeerdamKok', false],
  ['caption', 'not_contains', 'Jutta', true],
  ['persons_shown', 'not_contains', 'Jutta', false],
  ['caption', 'equals', 'Femke Kok wins in Heerenveen', true],
  ['city', 'equals', ' Heerenveen ', true],
  ['city', 'equals', 'Heeren', false],
  ['byline', 'equals', 'Jürgen Müller', true],
  ['state', 'equals', 'Łódź'.normalize('NFD'), true],
  ['persons_shown', 'equals', 'Kok, Femke', true],
  ['rating', 'equals', 4, true],
  ['title', 'equals', 7, false],
  ['city', 'not_equals', 'Heeren', true],
  ['persons_shown', 'not_equals', 'Kok, Femke', false],
  ['caption', 'starts_with', 'Femke', true],
  ['caption', 'starts_with', 'Kok', false],
  ['persons_shown', 'starts_with', 'Kok', true],
  ['caption', 'ends_with', 'veen', true],
  ['caption', 'ends_with', 'Kok', false],
  ['caption', 'regex', 'K.k', true],
  ['caption', 'regex', '^Kok', false],
  ['caption', 'regex', '(?i)^FEMKE.*veen$', true],
  ['byline', 'regex', '^\\w+ Müller$', true],
  ['persons_shown', 'regex', '^(Kok|Schouten),', true],
  ['city', 'exists', undefined, true],
  ['headline', 'exists', undefined, false],
  ['city', 'not_exists', '', false],
  ['headline', 'not_exists', null, true],
  ['city', 'in', ['Inzell', 'Heerenveen'], true],
  ['city', 'in', ['Inzell', 'Heeren'], false],
  ['rating', 'in', [4, 5], true],
  ['rating', 'gte', 4, true],
  ['rating', 'gte', '4.5', false],
  ['width', 'gte', 9000, true],
  ['rating', 'lte', 4, true],
  ['rating', 'lte', 3, false],
  ['city', 'gte', 0, false],
  ['city', 'lte', 0, false],
  ['exif:ExposureTime', 'lte', '1/1000', true],
  ['date_created', 'gte', '2026-02-14', true],
  ['date_created', 'lte', '2026-02-14', true],
  ['date_created', 'lte', '2026-01', false],
  ['date_created', 'gte', '2026-02-14T19:00', false],
  ['date_created', 'gte', 2026, true],
  ['date_created', 'lte', '2025', false],
  ['exif:DateTimeOriginal', 'gte', '2026-02-14T18:00', true],
  ['city', 'max_length', 10, true],
  ['city', 'max_length', 9, false],
  ['label', 'max_length', 2, true],
  ['persons_shown', 'max_length', 13, true],
  ['caption', 'contains', 'in {city}', true],
  ['caption', 'contains', '{country}', false],
  ['caption', 'not_contains', '{persons_shown}', true],
])('%s %s %j is %s', (field, operator, value, holds) => {
  expect(outcome({ field, operator, value })).toBe(holds ? 'holds' : 'fails');
});

test.each([
  ...['contains', 'not_contains', 'equals', 'not_equals', 'starts_with', 'ends_with'].map(
    (operator) => [operator, 'text'],
  ),
  ['regex', '.*'],
  ['exists', undefined],
  ['not_exists', undefined],
  ['in', ['text']],
  ['gte', 0],
  ['lte', 0],
  ['max_length', 5],
])('%s on an absent field and on an unreadable one', (operator, value) => {
  const expected = operator.startsWith('not_') ? 'holds' : 'fails';
  expect(outcome({ field: 'credit', operator, value })).toBe(expected);
  expect(outcome({ field: 'keywords', operator, value })).toBe(expected);
  expect(outcome({ field: 'event', operator, value })).toBe('unknown');
});

test.each([
  ['byline', 'contains', 'MÜLLER', true, false],
  ['byline', 'contains', 'Muller', false, true],
  ['byline', 'ends_with', 'muller', true, true],
  ['state', 'equals', 'Lodz', false, true],
  ['sublocation', 'equals', 'GROSSE STRASSE', true, false],
  ['byline', 'regex', '\\bMÜL+ER', true, false],
  ['byline', 'regex', 'M[ùú]ller', false, true],
  ['state', 'regex', '^lòdz$', true, true],
])(
  '%s %s %j needs ignore_case %s and ignore_accents %s',
  (field, operator, value, cases, accents) => {
    for (const ignore_case of [false, true]) {
      for (const ignore_accents of [false, true]) {
        const enough = (ignore_case || !cases) && (ignore_accents || !accents);
        expect(outcome({ field, operator, value, ignore_case, ignore_accents })).toBe(
          enough ? 'holds' : 'fails',
        );
      }
    }
  },
);

const yes = { field: 'city', operator: 'equals', value: 'Heerenveen' };
const no = { field: 'city', operator: 'equals', value: 'Inzell' };
const open = { field: 'event', operator: 'contains', value: 'Cup' };

test.each([
  [{ all: [yes, yes] }, 'holds'],
  [{ all: [yes, no] }, 'fails'],
  [{ all: [open, no] }, 'fails'],
  [{ all: [open, yes] }, 'unknown'],
  [{ any: [no, no] }, 'fails'],
  [{ any: [open, yes] }, 'holds'],
  [{ any: [open, no] }, 'unknown'],
  [{ all: [yes, { any: [no, { all: [yes] }] }] }, 'holds'],
  [{ field: 'caption', operator: 'contains', value: '{event}' }, 'unknown'],
])('group %# gives its three-valued answer', (condition, expected) => {
  expect(outcome(condition)).toBe(expected);
});

test('says a condition in words, and why it is undecided', () => {
  const rated = { field: 'rating', operator: 'in', value: [1, 2] };
  const condition = { all: [{ ...yes, ignore_case: true }, { any: [open, rated] }] };
  expect(evaluateCondition(condition, picture)).toEqual({
    outcome: 'unknown',
    description:
      'city is "Heerenveen" (ignoring case) and (event contains "Cup" or rating is one of 1, 2)',
    reason: 'event cannot be read: the XMP is cut short',
  });
});
