import fc from 'fast-check';
import { FolderHabits } from '../../../src/delivery/folder-habits';
import { temporaryName } from '../../../src/delivery/placing';

const names = fc.string({ unit: 'grapheme', maxLength: 300 }).map((stem) => `${stem}.jpg`);

test('a temporary name is short and plain, with no other extension in it', () => {
  fc.assert(fc.property(names, (name) => /^\w{1,60}\.part$/.test(temporaryName(name))));
});

test('names share a temporary name only if they are the same', () => {
  const alike = ['a.jpg', 'a.JPG', 'a.b.jpg', 'ä.jpg', 'ö.jpg'];
  expect(new Set([...alike, ...alike].map((name) => temporaryName(name))).size).toBe(alike.length);
});

test.each([true, false])(
  'a day later real names stay only if a stray was left (%s)',
  (strayLeft) => {
    const habits = new FolderHabits();
    habits.useRealNames(habits.setbackOf('a.jpg'), strayLeft);
    expect(habits.wantsRealNames).toBe(true);
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
    const later = habits.wantsRealNames;
    clock.mockRestore();
    expect(later).toBe(strayLeft);
  },
);
