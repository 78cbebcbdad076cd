import { isIsoDate } from './dates';

const FORMATS = new Map([
  [
    'date_created',
    { accepts: isIsoDate, wanted: 'a date like 2026-02-14 or 2026-02-14T18:30:00+01:00' },
  ],
  ['urgency', { accepts: (text: string) => /^\d$/.test(text), wanted: 'one digit' }],
  [
    'rating',
    {
      accepts: (text: string) => /^(-1|[0-4](\.\d+)?|5(\.0+)?)$/.test(text),
      wanted: 'a number from -1 to 5',
    },
  ],
]);

export function formatProblem(name: string, items: readonly string[]): string | undefined {
  const format = FORMATS.get(name);
  const bad = items.find((item) => format && !format.accepts(item));
  return format && bad !== undefined ? `${name} must be ${format.wanted}, not "${bad}"` : undefined;
}
