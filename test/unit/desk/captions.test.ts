import { queueFilterOf, queueHref } from '../../../src/desk/captions/address';
import { linesOf, needsOf } from '../../../src/desk/captions/outlook';
import { afterTyping, carriedOver, editOfOne, laidOver } from '../../../src/desk/captions/people';
import { expandCodes, halfCodeIn, offerFor, rosterOf } from '../../../src/desk/captions/roster';
import {
  additionsOf,
  changesOf,
  copyOf,
  fieldAt,
  lengthNote,
} from '../../../src/desk/captions/values';
import { FITTED, moved, scaled } from '../../../src/desk/captions/zoom';
import { editInWords } from '../../../src/desk/words/captions';
import * as server from '../../../src/domain/captions/codes';

const ROWS = [
  ['h1', 'Ana Silva', 'Harbour FC'],
  ['h10', 'Zoë Müller', 'Harbour FC'],
  ['h11', 'Ana Silva Costa'],
  ['a7', 'Mia Berg'],
  ['a7', 'Noor Haddad'],
  ['h', 'Harbour FC'],
  ['cel', 'celebrates a goal'],
  ['9', 'Rice'],
];
const fileOf = (rows) => rows.map(([code, ...replacements]) => ({ code, replacements }));
const roster = rosterOf([fileOf(ROWS)], '=');

describe('the roster', () => {
  it.each([
    '=h10= and =h1=',
    '=h10==h1=',
    '=h10#2= and =h10#3=',
    '=a7= passes =h1=',
    '=zz=h10= and =H10=',
    'a = b and =h10=, then =h1',
    'https://x.test/?a=1&b=2 =h10=',
  ])('expands %s as the server does', (text) => {
    const expected = server.expandCodes(text, server.codesOf([ROWS], '='), (same) => same).text;
    expect(expandCodes(text, roster).text).toBe(expected);
  });

  it('goes by the later file and the bundle’s delimiter', () => {
    const both = rosterOf([fileOf(ROWS), fileOf([['a7', 'Eva Lind']])], '\\');
    expect(expandCodes('\\a7\\, \\h1\\ =h1=', both).text).toBe('Eva Lind, Ana Silva =h1=');
  });

  it.each([
    ['=h10 scores', '=h10'],
    ['Goal by h10=.', 'h10='],
    ['Goal by =h10', undefined],
    ['x=9 and =zz and =a7= too', undefined],
  ])('finds the code that lacks a delimiter in %s', (text, found) => {
    expect(halfCodeIn(text, roster)).toBe(found);
  });

  it('takes neither a team nor a phrase for a person', () => {
    const nobody = roster.entries.filter(({ person }) => !person).map(({ code }) => code);
    expect(nobody).toEqual(['h', 'cel']);
  });

  it.each([
    ['by =h1', '=h1', ['Ana Silva', 'Zoë Müller', 'Ana Silva Costa']],
    ['by (=a7=', '=a7=', ['Mia Berg', 'Noor Haddad']],
    ['by =H10=', '=H10=', ['Zoë Müller']],
    ['by =mul', '=mul', ['Zoë Müller']],
    ['by h10', 'h10', ['Zoë Müller']],
    ['goal by MULL', 'MULL', ['Zoë Müller']],
    ['goal by zoe m', 'zoe m', ['Zoë Müller']],
    ['by Ana Silva', 'Ana Silva', ['Ana Silva Costa']],
  ])('after "%s" offers to replace "%s"', (before, typed, names) => {
    const { start, matches } = offerFor(before, roster);
    expect([before.slice(start), matches.map(({ text }) => text)]).toEqual([typed, names]);
  });

  it.each(['an', 'won 9', 'ller', 'by Zoë Müller', 'by mul ', '=zz='])(
    'offers nothing after "%s"',
    (before) => expect(offerFor(before, roster)).toBeUndefined(),
  );
});

describe('the people shown', () => {
  const saved = {
    caption: 'Tom Old and Ana Silva',
    persons_shown: ['Tom Old', 'Ana Silva', 'Ref'],
  };
  const after = (text, values = {}, chosen = []) =>
    afterTyping({ field: 'caption', text, chosen }, values, saved, roster);

  it('stay as they are while the names do', () => {
    expect(after('TOM OLD and Ana Silva’s rice')).not.toHaveProperty('persons_shown');
  });

  it('follow a name that is mended, and keep whom the caption never named', () => {
    expect(after('Tom Old and Ana Silva Costa').persons_shown).toEqual([
      'Tom Old',
      'Ref',
      'Ana Silva Costa',
      '',
    ]);
  });

  it('get back somebody who is not in the roster once a slip is put right', () => {
    const slip = after('Tom Ol and Ana Silva');
    expect(slip.persons_shown).not.toContain('Tom Old');
    expect(after(saved.caption, slip).persons_shown).toContain('Tom Old');
  });

  it('go with a caption that a copy replaces', () => {
    expect(laidOver({ caption: 'Tom Old waves' }, saved).persons_shown).toEqual([
      'Tom Old',
      'Ref',
      '',
    ]);
    expect(laidOver({ city: 'Breda' }, saved)).toEqual({ city: 'Breda' });
  });

  it('are those of my caption once it is kept over another editor’s', () => {
    const theirs = { caption: 'Mia Berg scores', persons_shown: ['Mia Berg', 'Coach'] };
    const kept = carriedOver({ caption: 'Tom Old scores' }, saved, theirs);
    expect(kept.persons_shown).toEqual(['Coach', 'Tom Old', '']);
    expect(carriedOver({ city: 'Breda' }, saved, theirs)).toEqual({ city: 'Breda' });
  });

  it('are replaced in a selection only by a caption that has people of its own', () => {
    const values = { caption: 'Mia Berg scores', persons_shown: ['Mia Berg', ''] };
    expect(editOfOne(values, saved).persons_shown).toEqual(['Ref', 'Mia Berg']);
    const noNewPerson = { caption: 'Tom Old scores', persons_shown: ['Tom Old', ''] };
    expect(editOfOne(noNewPerson, saved).persons_shown).toEqual(['Tom Old', 'Ref']);
    expect(editOfOne({ caption: 'Warm-up' }, saved)).toEqual({ caption: 'Warm-up' });
  });

  it('do not get back somebody who was removed by hand', () => {
    const typed = after(`${saved.caption} with Rice`, { persons_shown: ['Ref', 'Jo'] }, ['Rice']);
    expect(typed.persons_shown).toEqual(['Ref', 'Rice', 'Jo']);
  });
});

describe('an edit', () => {
  const saved = {
    caption: 'Old',
    headline: 'Final',
    keywords: ['cup'],
    city: 'Breda',
    rating: '3',
  };

  it('has only what changed, with an item that is still being typed', () => {
    const values = {
      caption: 'Old ',
      headline: ' ',
      keywords: ['cup', ' goal'],
      persons_shown: [''],
    };
    expect(changesOf(values, saved)).toEqual({ headline: null, keywords: ['cup', 'goal'] });
  });

  it('of several pictures clears nothing, and adds to lists', () => {
    const values = { caption: '', city: 'Breda', event: 'Cup', keywords: ['goal', 'cup', ''] };
    expect(additionsOf(values, saved)).toEqual({ event: 'Cup', keywords: ['cup', 'goal'] });
  });

  it('is copied without its rating, and without other fields that were not edited', () => {
    expect(copyOf({ caption: 'New', event: 'Cup', rating: '5' }, saved)).toEqual({
      caption: 'New',
      headline: 'Final',
      keywords: ['cup', ''],
      event: 'Cup',
    });
  });

  it('that left the caption alone is copied without it', () => {
    expect(copyOf({ country_code: 'NLD' }, saved)).toEqual({ country_code: 'NLD' });
    expect(copyOf({ rating: '5' }, saved)).toHaveProperty('caption', 'Old');
  });

  it('finds the field of an error, and counts length in bytes', () => {
    const paths = ['fields.persons_shown[0]', 'fields.iptc:2:120', 'release'];
    expect(paths.map(fieldAt)).toEqual(['persons_shown', 'iptc:2:120', undefined]);
    expect(lengthNote('abc', { max_bytes: 3 })).toBeUndefined();
    expect(lengthNote(['a', 'äbc'], { max_bytes: 3 })).toContain('Too long by 1');
  });

  it('is told in plain words', () => {
    expect(editInWords('Edited by ann: persons_shown, byline')).toBe(
      'Edited by ann: people shown and photographer',
    );
  });
});

describe('the forecast', () => {
  const at = (destination_name, outcome, more = {}) => ({
    ...{ destination_name, outcome, missing_fields: [], other_requirements: [], cancelled: false },
    ...more,
  });
  const held = at('Northwire', 'held', { missing_fields: ['caption', 'country_code'] });

  it('names every agency once, and promises nothing that was cancelled', () => {
    const all = [
      held,
      at('A', 'send'),
      at('B', 'send', { cancelled: true }),
      at('C', 'not_matched'),
    ];
    expect(linesOf(all).map(({ words }) => words)).toEqual([
      'Goes to A',
      'Northwire needs a caption and country code',
      'Not for C',
      'Cancelled for B',
    ]);
    expect(needsOf(all)).toEqual({ caption: ['Northwire'], country_code: ['Northwire'] });
  });

  it('warns when it would go nowhere', () => {
    expect(linesOf([at('C', 'not_matched')])[0].words).toBe('No agency would get it');
  });
});

it('works through held pictures where the board lists those, and else through review', () => {
  expect(queueHref({ trouble: 'held.1.2' }, 'bundle=1&q=x')).toBe(
    '/captions?bundle=1&trouble=held.1.2',
  );
  expect(queueHref({}, '')).toBe('/captions');
  expect(queueFilterOf({ trouble: 'held.1.2' })).toEqual({ trouble: 'held.1.2' });
  expect(queueFilterOf({ bundleId: 1, status: 'completed' })).toEqual({
    bundleId: 1,
    trouble: 'in_review',
  });
});

it('zooms around a point, and keeps the picture in its frame', () => {
  const close = scaled(FITTED, 3, { x: 0.25, y: 1 });
  expect(close).toEqual({ scale: 3, x: -0.5, y: -2 });
  expect(moved(close, { x: 9, y: -9 })).toEqual({ scale: 3, x: 0, y: -2 });
  expect(scaled(close, 0.01, { x: 0.9, y: 0.1 })).toEqual(FITTED);
});
