import { numbered } from '../../../src/domain/destinations/remote-names';

test.each([
  ['DSC_0001.JPG', 1, 'DSC_0001.JPG'],
  ['DSC_0001.JPG', 2, 'DSC_0001_2.JPG'],
  ['a\\b.c.jpeg', 10, 'a_b.c_10.jpeg'],
  [`${'é'.repeat(125)}.jpg`, 2, `${'é'.repeat(124)}_2.jpg`],
])('remote name %#', (name, count, expected) => {
  expect(numbered(name, count)).toBe(expected);
});
