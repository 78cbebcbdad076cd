import { listed } from './format';
import { fieldInWords } from './rules';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?';
const DATE = `(?:${MONTH} \\d{1,2}\\b(?:,? \\d{4})?|\\b\\d{1,2} ${MONTH},? \\d{4})`;
const HAS_DATE = new RegExp(DATE, 'i');
const LEADING_DATE = new RegExp(`^${DATE}(?![,\\d]| \\d)\\.? (?=\\p{L})`, 'iu');
/** `LONDON, ENGLAND` and `WASHINGTON (AP)`. */
const HAS_PLACE = /\p{Lu}{3}(, \p{Lu}| \(\w+\))/u;
/** A dateline has no words in lower case, but for those of `Rio de Janeiro` and `A v B`. */
const IS_PROSE = /(^|\s)(?!(?:del|der|and|the|upon) )\p{Ll}{3}/u;
const PART = /.*?(?: (?:-+|[–—]) |: )/gy;

/** Without its dateline, which every caption of a match shares. */
export function tellingPart(caption: string): string {
  const text = caption.replace(/\s+/g, ' ').trim();
  let [read, dateline] = ['', ''];
  for (const [part] of text.matchAll(PART)) {
    if (IS_PROSE.test(part) || LEADING_DATE.test(part)) break;
    read += part;
    const endsDateline =
      HAS_DATE.test(part) || HAS_PLACE.test(part) || LEADING_DATE.test(text.slice(read.length));
    if (endsDateline) dateline = read;
  }
  return dateline ? text.slice(dateline.length).replace(LEADING_DATE, '') : text;
}

const END_LENGTH = 10;

/** The end, which has the frame number, is to stay in view when a name is cut. */
export function splitName(filename: string): [start: string, end: string] {
  const letters = filename.match(/\P{M}\p{M}*/gu) ?? [];
  return [letters.slice(0, -END_LENGTH).join(''), letters.slice(-END_LENGTH).join('')];
}

/** The history lists an edit's fields last, by their names in the API. */
export function editInWords(summary: string): string {
  return summary.replace(/(?<=: |edits of )[\w:/-]+(, [\w:/-]+)*$/, (names) =>
    listed(names.split(', ').map(fieldInWords)),
  );
}
