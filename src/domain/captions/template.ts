import { looksLikeAddress } from '../fields/addresses';
import { fieldNamed } from '../fields/fields';
import type { FieldValue, Metadata } from '../fields/types';
import { inRunOrder } from '../rules/run-order';
import type { Transform } from '../rules/schema';
import { itemsOf } from '../rules/text';
import { BRACES, variablesIn } from '../rules/variables';
import { expandCodes, type Codes } from './codes';

const TICKED = 'xmp:photomechanic:FieldsToApply';
const APPENDED = 'xmp:photomechanic:FieldsToMerge';
const CONTACT =
  'CiAdrExtadr CiAdrCity CiAdrRegion CiAdrPcode CiAdrCtry CiTelWork CiEmailWork CiUrlWork'.split(
    ' ',
  );
/** What templates hold beside the named fields. */
const FURTHER = [
  ...CONTACT.map((name) => `xmp:Iptc4xmpCore:CreatorContactInfo/${name}`),
  ...['IntellectualGenre', 'Scene', 'SubjectCode'].map((name) => `xmp:Iptc4xmpCore:${name}`),
  ...['OrganisationInImageName', 'OrganisationInImageCode'].map(
    (name) => `xmp:Iptc4xmpExt:${name}`,
  ),
  ...['xmp:xmpRights:WebStatement', 'xmp:xmpRights:Marked'],
];
export const TEMPLATE_ADDRESSES = [TICKED, APPENDED, ...FURTHER];

/** They are the template's own, and not a picture's. */
const NEVER_COPIED = ['date_created', 'rating', 'label'];
/** Properties that only say how and when the template was saved. */
const HOUSEKEEPING =
  /^xmp:(photomechanic|xmp|xmpMM|tiff|exif|exifEX|aux|crs|x):|^xmp:(dc:format|photoshop:(ColorMode|ICCProfile))/;

/** Where Photo Mechanic's name for a variable is not ours. */
const VARIABLES = new Map(
  Object.entries({
    title: 'byline_title',
    object: 'title',
    location: 'sublocation',
    persons: 'persons_shown',
    captionwriter: 'caption_writer',
    countrycode: 'country_code',
    transref: 'job_id',
    model: 'camera_model',
  }),
);

/** `others` are the addresses of the template's tags that have a value. */
export function importTemplate(
  template: Metadata,
  others: string[],
  codes: Codes,
): { arrival_transforms: Transform[]; warnings: string[] } {
  const [ticked, appended] = [TICKED, APPENDED].map(
    (address) => template[address] && new Set(itemsOf(template[address]).map(tickIn)),
  );
  const warnings: string[] = [];
  const taken = Object.entries(template).filter(([name]) => {
    const isCopied =
      FURTHER.includes(name) || (fieldNamed(name)?.writable && !NEVER_COPIED.includes(name));
    const tick = tickOf(name);
    return isCopied && (!ticked || tick === undefined || ticked.has(tick));
  });
  const transforms = taken.flatMap(([field, written]) => {
    const value = Array.isArray(written) ? written.map(translated) : translated(written);
    for (const [braces] of itemsOf(value).flatMap((text) => [...text.matchAll(BRACES)])) {
      if (variablesIn(braces, 2).length === 0)
        warnings.push(`${braces} in ${field} is not a variable here, and stays as text.`);
    }
    return transformsFor(
      field,
      value,
      appended ? appended.has(tickOf(field) ?? NaN) : false,
      codes,
    );
  });

  const unticked = taken.map(([name]) => name).filter((name) => tickOf(name) === undefined);
  if (ticked && unticked.length > 0) {
    warnings.push(
      `The template does not say whether these are ticked, so they were taken: ${unticked.join(', ')}.`,
    );
  }
  const known = new Set(
    Object.keys(template).map((name) =>
      looksLikeAddress(name) ? name : `xmp:${fieldNamed(name)?.xmp ?? ''}`,
    ),
  );
  const left = others.filter((address) => !known.has(address) && !HOUSEKEEPING.test(address));
  if (left.length > 0)
    warnings.push(`These were left out: ${[...new Set(left)].slice(0, 20).join(', ')}.`);
  if (transforms.length === 0) warnings.push('No ticked field of the template has a value.');
  const ordered = inRunOrder(transforms.map((transform) => ({ transform })));
  return {
    arrival_transforms: ordered.map(({ transform }) => transform),
    warnings: [...new Set(warnings)],
  };
}

/** Photo Mechanic numbers a field by its IIM record and dataset. For the others it has numbers of its own. */
function tickOf(name: string): number | undefined {
  const [record, dataset = 0] = fieldNamed(name)?.iim?.split(':').map(Number) ?? [];
  return record && record * 256 + dataset;
}

/** The second and third box of a field have a further digit in front, as 0x2214 for 0x214. */
function tickIn(text: string): number {
  const number = Number(text);
  return number < 0x8000 ? number & 0xfff : number;
}

/** Its names have no case, and may have `iptc` in front. */
function variableFor(written: string): string {
  const name = written.toLowerCase();
  const known = [name, name.replace(/^iptc/, '')]
    .map((each) => VARIABLES.get(each) ?? each)
    .find((each) => variablesIn(`{${each}}`, 2).length > 0);
  return known ?? written;
}

function translated(text: string): string {
  return text.replace(/(?<=\{)\w+(?=(:[^{}]*)?\})/g, variableFor);
}

/** What a photographer has written into a picture is never overwritten, unless the value builds on it. */
function transformsFor(
  field: string,
  value: FieldValue,
  isAppended: boolean,
  codes: Codes,
): Transform[] {
  const texts = itemsOf(value);
  const hasCodes = texts.some((text) => {
    const { replaced, problems } = expandCodes(text, codes, (same) => same);
    return replaced.length + problems.length > 0;
  });
  const expansion: Transform[] = hasCodes ? [{ field, operation: 'expand_codes' }] : [];
  if (texts.some((text) => variablesIn(text, 2).includes(field)))
    return [{ field, operation: 'set', value }, ...expansion];
  if (Array.isArray(value) && (isAppended || field === 'keywords'))
    return [{ field, operation: 'add', value }, ...expansion];
  const appending: Transform[] = isAppended
    ? [
        {
          field,
          operation: 'suffix',
          value: ` ${texts.join()}`,
          when: { field, operator: 'exists' },
        },
      ]
    : [];
  return [...appending, { field, operation: 'fill', value }, ...expansion];
}
