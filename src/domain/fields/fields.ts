import { didYouMean } from '../../common/validation';
import { looksLikeAddress, parseAddress, parseSelector, STRIP_GROUPS } from './addresses';
import { datasetInfo } from './iim-datasets';
import type { FieldInfo } from './types';

export interface Field {
  name: string;
  type: 'text' | 'list';
  description: string;
  writable: boolean;
  /** The IIM dataset, such as `2:120`. */
  iim?: string;
  /** The most that IIM holds of one value. */
  maxBytes?: number;
  /** The XMP property, such as `dc:description`. */
  xmp?: string;
  /** The EXIF tag that holds a copy. It fills a gap, except in the caption. */
  exif?: string;
}

type Places = Pick<Field, 'iim' | 'xmp' | 'exif'>;

function text(name: string, description: string, places: Places): Field {
  const limit = places.iim && { maxBytes: datasetInfo(places.iim)?.maxBytes };
  return { name, type: 'text', description, writable: true, ...places, ...limit };
}

function list(name: string, description: string, places: Places): Field {
  return { ...text(name, description, places), type: 'list' };
}

function readOnly(name: string, description: string, places: Places = {}): Field {
  return { ...text(name, description, places), writable: false };
}

export const FIELDS: readonly Field[] = [
  list('persons_shown', 'People in the picture', { xmp: 'Iptc4xmpExt:PersonInImage' }),
  list('keywords', 'Keywords', { iim: '2:25', xmp: 'dc:subject' }),
  text('caption', 'Caption', { iim: '2:120', xmp: 'dc:description', exif: 'ImageDescription' }),
  text('headline', 'Headline', { iim: '2:105', xmp: 'photoshop:Headline' }),
  text('credit', 'Credit line', { iim: '2:110', xmp: 'photoshop:Credit' }),
  text('byline', 'Photographer', { iim: '2:80', xmp: 'dc:creator', exif: 'Artist' }),
  text('city', 'City', { iim: '2:90', xmp: 'photoshop:City' }),
  text('country', 'Country name', { iim: '2:101', xmp: 'photoshop:Country' }),
  text('event', 'Event name', { xmp: 'Iptc4xmpExt:Event' }),
  text('category', 'Category code', { iim: '2:15', xmp: 'photoshop:Category' }),
  text('title', 'Title, or object name', { iim: '2:5', xmp: 'dc:title' }),
  text('copyright', 'Copyright notice', { iim: '2:116', xmp: 'dc:rights', exif: 'Copyright' }),
  text('source', 'Original owner', { iim: '2:115', xmp: 'photoshop:Source' }),
  text('byline_title', 'Job title', { iim: '2:85', xmp: 'photoshop:AuthorsPosition' }),
  text('caption_writer', 'Caption writer', { iim: '2:122', xmp: 'photoshop:CaptionWriter' }),
  text('instructions', 'Special instructions', { iim: '2:40', xmp: 'photoshop:Instructions' }),
  text('job_id', 'Job identifier', { iim: '2:103', xmp: 'photoshop:TransmissionReference' }),
  text('state', 'State or province', { iim: '2:95', xmp: 'photoshop:State' }),
  text('country_code', 'ISO 3166 country code', { iim: '2:100', xmp: 'Iptc4xmpCore:CountryCode' }),
  text('sublocation', 'Venue or district', { iim: '2:92', xmp: 'Iptc4xmpCore:Location' }),
  list('supplemental_categories', 'Further categories', {
    iim: '2:20',
    xmp: 'photoshop:SupplementalCategories',
  }),
  text('urgency', 'Urgency, 1 (most) to 8', { iim: '2:10', xmp: 'photoshop:Urgency' }),
  text('date_created', 'When it was taken, in ISO 8601', {
    iim: '2:55',
    xmp: 'photoshop:DateCreated',
    exif: 'DateTimeOriginal',
  }),
  text('usage_terms', 'Terms of use', { xmp: 'xmpRights:UsageTerms' }),
  text('rating', 'Stars, 0 to 5; -1 is rejected', { xmp: 'xmp:Rating', exif: 'Rating' }),
  text('label', 'Colour label', { xmp: 'xmp:Label' }),
  list('personality', 'People, as Getty Images names them', { xmp: 'GettyImagesGIFT:Personality' }),
  readOnly('filename', 'The name it was uploaded under'),
  readOnly('width', 'Width in pixels, as shown upright'),
  readOnly('height', 'Height in pixels, as shown upright'),
  readOnly('megapixels', 'Width times height, in millions'),
  readOnly('camera_model', 'Camera model', { exif: 'Model', xmp: 'tiff:Model' }),
  readOnly('camera_serial', 'Serial number of the body', {
    exif: 'SerialNumber',
    xmp: 'aux:SerialNumber',
  }),
  readOnly('uploader', 'The user who uploaded it'),
];

const FIELD_NAMES = FIELDS.map(({ name }) => name);

/** Datasets that say how the others are stored. */
const STRUCTURAL_DATASETS = ['1:0', '1:90', '2:0'];

/** ExifTool's names for operations on files, which it lets pass for tags. */
const NOT_TAGS =
  /^(File(Name|Permissions|\w+Date|\w+ID)|Directory|(Hard|Sym)Link|TestName|ForceWrite|Geo(tag|sync|time|locate))$/i;

export function fieldNamed(name: string): Field | undefined {
  return FIELDS.find((field) => field.name === name);
}

/** What a field name or tag address is, or why it is neither. */
export function describeField(name: string): FieldInfo | { problem: string } {
  const field = fieldNamed(name);
  if (field) return { type: field.type, writable: field.writable };
  if (!looksLikeAddress(name)) {
    return { problem: `Unknown field "${name}".${didYouMean(name, FIELD_NAMES)}` };
  }
  const address = parseAddress(name);
  if ('problem' in address) return address;
  if (address.kind === 'exif') {
    return NOT_TAGS.test(address.tag)
      ? { problem: `"${name}" is not an EXIF tag.` }
      : { type: 'text', writable: true };
  }
  if (address.kind === 'xmp') return { type: 'any', writable: true };
  const kind = datasetInfo(address.dataset)?.kind;
  return {
    type: kind === undefined ? 'any' : kind === 'list' ? 'list' : 'text',
    writable: kind !== 'binary' && !STRUCTURAL_DATASETS.includes(address.dataset),
  };
}

/** Why `tag` cannot be an entry of `strip`'s `tags` or `except`, if it cannot. */
export function stripTagProblem(tag: string): string | undefined {
  const field = fieldNamed(tag);
  if (field) {
    return (field.iim ?? field.xmp) ? undefined : `"${tag}" is not stored in the metadata.`;
  }
  const selector = parseSelector(tag);
  if (!('problem' in selector)) return undefined;
  if (looksLikeAddress(tag)) return selector.problem;
  const hint = didYouMean(tag, [...STRIP_GROUPS, ...FIELD_NAMES]);
  return `"${tag}" is not a field, a tag address or a group (${STRIP_GROUPS.join(', ')}).${hint}`;
}
