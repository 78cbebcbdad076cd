import fc from 'fast-check';
import { checkForDestination } from '../../../src/domain/deliveries/destination-check';
import { checkRequirements } from '../../../src/domain/rules/check';
import { nameFromTemplate, templateProblem } from '../../../src/domain/rules/filename-template';

const metadata = {
  filename: 'DSC_1.JPG',
  city: 'Łódź',
  headline: '../A/B:\n"C"',
  keywords: ['a', 'b'],
};

test.each([
  ['{city}_{filename}', 'Łódź_DSC_1.JPG'],
  ['{stem}_{city}', 'DSC_1_Łódź.JPG'],
  ['{stem}.jpeg', 'DSC_1.jpeg'],
  ['{headline}', '_A_B_ _C_.JPG'],
  ['{keywords}', 'a, b.JPG'],
  ['{event}_{credit}.jpg', 'DSC_1.JPG'],
])('%s gives %s', (template, name) => {
  expect([templateProblem(template), nameFromTemplate(template, 'DSC_1.JPG', metadata)]).toEqual([
    undefined,
    name,
  ]);
});

test.each([
  ['{ctiy}', '"city"'],
  ['in/{filename}', 'file name alone'],
  ['{city', 'brace'],
])('%s is refused', (template, words) => {
  expect(templateProblem(template)).toContain(words);
});

test('whatever a caption holds, the name is one visible JPEG file', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary-ascii' }), (caption) => {
      expect(nameFromTemplate('{caption}', 'a.jpg', { caption })).toMatch(
        /^[^./\\\p{Cc}][^/\\\p{Cc}]*\.jpe?g?$/iu,
      );
    }),
  );
});

describe('requirements', () => {
  const reader = (reading) => async () => ({
    metadata: {},
    unreadable: {},
    warnings: [],
    ...reading,
  });
  const picture = {
    filename: 'a.jpg',
    original: reader({ metadata: { city: 'Oslo' } }),
    rewritten: reader({ unreadable: { event: 'bad XMP' } }),
  };

  test('are judged on the rewritten copy and its outgoing name, and unreadable is not met', async () => {
    const requirements = [
      { field: 'filename', operator: 'equals', value: 'Oslo.jpg' },
      { field: 'city', operator: 'exists' },
      { field: 'event', operator: 'not_exists', message: 'No event' },
    ];
    expect(
      await checkForDestination({ filenameTemplate: '{city}', requirements }, picture),
    ).toEqual({
      remoteName: 'Oslo.jpg',
      heldBecause: 'It is required that city is present; No event (event cannot be read: bad XMP)',
      unmet: { fields: ['city'], others: ['No event (event cannot be read: bad XMP)'] },
    });
  });

  test('a name that needs an unreadable field holds the picture', async () => {
    const damaged = { ...picture, original: picture.rewritten };
    expect(
      (await checkForDestination({ filenameTemplate: '{event}', requirements: [] }, damaged))
        .heldBecause,
    ).toContain('{event}');
  });

  test('are checked when saved', () => {
    expect(() => checkRequirements([{ any: [{ field: 'capton', operator: 'exists' }] }])).toThrow(
      /requirements\[0\]\.any\[0\]\.field.*"caption"/,
    );
    const deep = Array.from({ length: 5000 }).reduce((inner) => ({ all: [inner] }), {});
    expect(() => checkRequirements([deep])).toThrow('nested at most 8');
  });
});
