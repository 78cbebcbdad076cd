const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:\/(\d+))?$/;
const DATE = /^(\d{4})[-:]?(\d\d)(?:[-:]?(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?)?/;
const ISO_DATE =
  /^\d{4}-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01])(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?)?$/;

/** Negative if a text is below the bound, positive if above, `NaN` if it is not of the bound's kind. */
export type Scale = (text: string) => number;

/** The scale for the `value` of `gte` or `lte`, if that is a number or a date. */
export function scaleFor(bound: string | number): Scale | undefined {
  const text = String(bound).trim();
  const number = typeof bound === 'number' ? bound : numberIn(text);
  if (!Number.isFinite(number)) return ISO_DATE.test(text) ? dateScale(text) : undefined;
  // Against a date, four digits are a year.
  const year = dateScale(/^\d{4}$/.test(text) ? text : '');
  return (item) => (NUMBER.test(item) ? numberIn(item) - number : year(item));
}

function dateScale(bound: string): Scale {
  const limit = dateDigits(bound);
  return (item) => {
    // At the precision that both have, so that `lte 2026-02-14` takes in the whole of that day.
    const digits = dateDigits(item).slice(0, limit.length);
    return digits ? Number(digits) - Number(limit.slice(0, digits.length)) : NaN;
  };
}

/** A decimal, or a fraction as in an exposure time. */
function numberIn(text: string): number {
  const [, numerator, denominator = '1'] = NUMBER.exec(text) ?? [];
  return Number(numerator) / Number(denominator);
}

/** The local time as written in ISO 8601, EXIF or IIM; a time zone is not applied. */
function dateDigits(text: string): string {
  return DATE.exec(text)?.slice(1).join('') ?? (/^\d{4}$/.test(text) ? text : '');
}
