import { fillText } from '../../../src/domain/rules/variables';

// Half past midnight in Auckland, and still the day before in UTC.
const picture = {
  date_created: '2026-09-06T00:30:00+12:00',
  byline: ['Zoë Müller'],
  camera_serial: '3001234',
  filename: 'DSC_0001.v2.JPG',
  city: "saint john's-on-sea",
};

test.each([
  ['{day} {day0} {dow} {dow3}', '6 06 Sunday Sun'],
  ['{month} {month0} {monthname} {monthname3} {monthnameap}', '9 09 September Sep Sept.'],
  ['{mn} {mn0} {mnn} {mnn3} {mnap} {yr4} {yr2}', '9 09 September Sep Sept. 2026 26'],
  ['{iptcdow}, {iptcmonthname:UC} {iptcday}, {iptcyear4}', 'Sunday, SEPTEMBER 6, 2026'],
  ['{photog:UC} {photog:lc} {city:PC}', "ZOË MÜLLER zoë müller Saint John's-On-Sea"],
  ['{serial:-4,4} {serial:0,3} {photog:0,3:UC}', '1234 300 ZOË'],
  ['{filenamebase}', 'DSC_0001.v2'],
  ['{headline}|{nonsense}|{day:huge}', '|{nonsense}|{day:huge}'],
])('%s gives %s', (text, filled) => {
  expect(fillText(text, picture, 2)).toBe(filled);
});

test('months are written as AP writes them', () => {
  const months = Array.from({ length: 12 }, (_, index) =>
    fillText('{mnap}', { date_created: `2026-${String(index + 1).padStart(2, '0')}-01` }, 2),
  );
  expect(months.join(' ')).toBe('Jan. Feb. March April May June July Aug. Sept. Oct. Nov. Dec.');
});

test('a date without a day has no day', () => {
  expect(fillText('{day}{dow}|{mnn} {yr4}', { date_created: '2026-02' }, 2)).toBe('|February 2026');
});

test('in rules of version 1 these forms stay text', () => {
  expect(fillText('{day} {photog} {byline:UC} {byline}', picture, 1)).toBe(
    '{day} {photog} {byline:UC} Zoë Müller',
  );
});
