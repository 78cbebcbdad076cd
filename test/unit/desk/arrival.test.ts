import fc from 'fast-check';
import {
  formOf,
  formOfTemplate,
  inShownOrder,
  transformsOf,
  USUAL_FIELDS,
} from '../../../src/desk/arrival/form-values';
import { itemsOfText, textOfItems } from '../../../src/desk/arrival/list-text';
import { withTemplate } from '../../../src/desk/arrival/template-merge';
import { EXAMPLE, VARIABLES } from '../../../src/desk/arrival/variables';
import { changesOfMeaning, withArrival } from '../../../src/desk/arrival/version';
import {
  dropsArrival,
  overwrites,
  withSavedArrival,
} from '../../../src/desk/rules/arrival-updates';
import { withOperation } from '../../../src/desk/rules/edits';
import { parseRules } from '../../../src/desk/rules/json';
import { rewriteInWords } from '../../../src/desk/rules/summary';
import { OPERATIONS } from '../../../src/desk/words/rules';
import { codesOf } from '../../../src/domain/captions/codes';
import { planSteps } from '../../../src/domain/captions/steps';
import { emptyVariablesIn, fillText } from '../../../src/domain/rules/variables';

const LISTS = new Set(['keywords', 'persons_shown']);
const IN_BERN = { field: 'city', operator: 'equals', value: 'Bern' };
const fill = (field, value, more = {}) => ({ field, operation: 'fill', value, ...more });
const codes = (field) => ({ field, operation: 'expand_codes' });
const back = (form) => transformsOf(form, LISTS);

function typed(texts) {
  const form = formOf([], LISTS);
  return { ...form, lines: form.lines.map((line) => ({ ...line, text: texts[line.field] ?? '' })) };
}

describe('the form and its transforms', () => {
  it('offers the usual fields, and saves none that is blank', () => {
    expect(inShownOrder(typed({}).lines).map(({ field }) => field)).toEqual(USUAL_FIELDS);
    expect(back(typed({ city: ' ', keywords: ', ,' }))).toEqual([]);
  });

  it('runs a line after those that it draws on, and after their codes', () => {
    const form = typed({ caption: '=h1= in {city:UC}', headline: '{caption}', city: 'Bern' });
    expect(back({ ...form, codeFields: ['caption'] })).toEqual([
      fill('city', 'Bern'),
      fill('caption', '=h1= in {city:UC}'),
      codes('caption'),
      fill('headline', '{caption}'),
    ]);
  });

  it('keeps both of two lines that draw on each other', () => {
    expect(back(typed({ caption: '{headline}', headline: '{caption}' }))).toHaveLength(2);
  });

  it('gives lines, conditions and further steps back as they were', () => {
    const steps = [
      { field: 'caption', operation: 'suffix', value: '!' },
      { field: 'credit', operation: 'set', value: '' },
      fill('xmp:Iptc4xmpCore:Scene', ['010100']),
      { ...codes('headline'), when: IN_BERN },
      { operation: 'strip', tags: ['gps'] },
    ];
    const transforms = [
      fill('city', 'Bern'),
      { field: 'caption', operation: 'set', value: ' A, b\n', when: IN_BERN },
      { field: 'keywords', operation: 'add', value: ['Smith, Jr.', 'cup'] },
      codes('caption'),
      ...steps,
    ];
    const form = formOf(transforms, LISTS);
    expect(form).toMatchObject({ steps, codeFields: ['caption'] });
    expect(back(form)).toEqual(transforms);
  });

  it('never changes what stored transforms do to a picture', () => {
    const field = fc.constantFrom('caption', 'city', 'byline', 'keywords');
    const value = fc.constantFrom('a', 'b, c', '', '=h1=', '{city}', '{photog} {caption:0,2}');
    const when = fc.record({ field, operator: fc.constantFrom('exists', 'not_exists') });
    const transform = fc.oneof(
      {
        weight: 5,
        arbitrary: fc.record(
          { field, value, when, operation: fc.constantFrom('fill', 'set', 'suffix') },
          { requiredKeys: ['field', 'value', 'operation'] },
        ),
      },
      field.map(codes),
      field.map((name) => ({ operation: 'strip', tags: [name] })),
    );
    const setting = { version: 2, codes: codesOf([[['h1', 'Ann']]], '='), sees: 'results' };
    const picture = { metadata: { city: 'Thun' }, unreadable: {}, warnings: [] };
    const run = (transforms) => planSteps(transforms, picture, setting).result.metadata;
    fc.assert(
      fc.property(fc.array(transform, { maxLength: 7 }), (transforms) => {
        expect(run(back(formOf(transforms, LISTS)))).toEqual(run(transforms));
      }),
      { numRuns: 1000 },
    );
  });

  it.each([
    ['cup, final', ['cup', 'final']],
    ['Smith, Jr.; Lee', ['Smith, Jr.', 'Lee']],
    ['Smith, Jr.;', ['Smith, Jr.']],
    ['{city:0,3}, cup', ['{city:0,3}', 'cup']],
  ])('reads the list %s', (text, items) => {
    expect(itemsOfText(text)).toEqual(items);
    expect(textOfItems(items)).toBe(text);
  });

  it('offers only variables that the server knows', () => {
    for (const [, text] of Object.values(VARIABLES).flat()) {
      expect(fillText(text, EXAMPLE, 2)).not.toContain('{');
      expect(emptyVariablesIn(text, EXAMPLE)).toEqual([]);
    }
  });
});

describe('a template', () => {
  const template = [
    fill('caption', '{city}: {photog}'),
    fill('byline', '={serial}='),
    codes('byline'),
  ];

  it('becomes lines, in whatever order it has them', () => {
    const form = formOfTemplate(template, LISTS);
    expect(form.steps).toEqual([]);
    expect(back(form)).toEqual([template[1], template[2], template[0]]);
  });

  it('replaces only its own fields', () => {
    const strip = { operation: 'strip', tags: ['gps'] };
    const form = formOf(
      [fill('caption', 'Old'), fill('city', 'Bern'), codes('caption'), strip],
      LISTS,
    );
    expect(back(withTemplate(form, template, LISTS))).toEqual([
      fill('city', 'Bern'),
      template[1],
      template[2],
      template[0],
      codes('caption'),
      strip,
    ]);
  });
});

describe('the version', () => {
  const rules = {
    version: 1,
    rules: [
      {
        type: 'filtered_distribute',
        filters: [
          { any: [{ ...IN_BERN, value: '{city:UC}' }], destination_ids: [4] },
          { field: 'title', operator: 'regex', value: '{day}', destination_ids: [4] },
        ],
      },
    ],
    destination_transforms: { 4: [fill('credit', '{byline} {year4} {none}')] },
  };
  const dated = [fill('copyright', '© {year4}')];

  it('is raised only for a variable that needs it, and never lowered', () => {
    const plain = [fill('caption', '{city} {none} {iim:2:25}', { when: IN_BERN })];
    expect(withArrival(rules, plain)).toEqual({ ...rules, arrival_transforms: plain });
    expect(withArrival(rules, dated)).toEqual({ ...rules, version: 2, arrival_transforms: dated });
    expect(withArrival({ ...rules, version: 2, arrival_transforms: dated }, [])).toEqual({
      ...rules,
      version: 2,
    });
  });

  it('names the saved texts whose braces would become variables', () => {
    const bundle = { rules, review: { ...IN_BERN, value: '{photog}' } };
    const wire = [{ id: 4, name: 'Wire' }];
    expect(changesOfMeaning(bundle, wire, dated)).toEqual([
      { place: 'the condition for review', braces: ['{photog}'] },
      { place: 'the rules for what goes where', braces: ['{city:UC}'] },
      { place: 'the rewrites for Wire', braces: ['{year4}'] },
    ]);
    expect(changesOfMeaning(bundle, wire, [fill('city', 'Bern')])).toEqual([]);
    expect(changesOfMeaning({ ...bundle, rules: { ...rules, version: 2 } }, wire, dated)).toEqual(
      [],
    );
  });
});

describe('the Rules tab', () => {
  const begun = { version: 1, rules: [] };
  const saved = { version: 2, rules: [], arrival_transforms: [fill('city', 'Bern')] };

  it('takes over arrival transforms that were saved while its text was being typed', () => {
    const text = withSavedArrival('{"version": 1, // mine\n"rules": [],}', begun, saved);
    expect(parseRules(text)).toEqual(saved);
    expect(text).toContain('// mine');
    expect(overwrites(text, begun, saved)).toBe(false);
    expect(withSavedArrival('{"rules": [', begun, saved)).toBe('{"rules": [');
  });

  it('leaves those that were typed, and knows when saving loses some', () => {
    const own = JSON.stringify({ ...saved, arrival_transforms: [fill('city', 'Thun')] });
    expect(withSavedArrival(own, begun, saved)).toBe(own);
    expect(overwrites(own, begun, saved)).toBe(true);
    expect(dropsArrival(own, saved)).toBe(false);
    expect(dropsArrival('{"rules": []}', saved)).toBe(true);
  });

  it.each(Object.keys(OPERATIONS))('keeps and says the condition of %s', (operation) => {
    const changed = withOperation(fill('credit', 'AP', { when: IN_BERN }), operation);
    expect(changed).toMatchObject({ operation, when: IN_BERN });
    expect(rewriteInWords(changed)).toContain(', only when city is exactly “Bern”');
  });
});
