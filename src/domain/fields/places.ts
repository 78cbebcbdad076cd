import type { Address } from './addresses';
import { FIELDS, type Field } from './fields';

/** Places beside a field's own where programs keep a copy of it. */
interface FurtherPlaces {
  /** Always a copy of the field. */
  twins?: string[];
  /** A copy in some pictures and something else in others, such as a camera's own comment. */
  echoes?: string[];
}

export const JPEG_COMMENT = 'comment';
export const IIM_TIME = 'iim:2:60';
export const EXIF_ZONE = 'exif:OffsetTimeOriginal';

const FURTHER_PLACES: Record<string, FurtherPlaces> = {
  caption: {
    twins: ['xmp:tiff:ImageDescription'],
    echoes: [
      'exif:UserComment',
      'exif:XPComment',
      'exif:XPTitle',
      'exif:XPSubject',
      'xmp:exif:UserComment',
      'xmp:acdsee:notes',
      JPEG_COMMENT,
    ],
  },
  byline: { twins: ['xmp:tiff:Artist', 'exif:XPAuthor', 'xmp:acdsee:author'] },
  copyright: { twins: ['xmp:tiff:Copyright'] },
  title: { echoes: ['exif:XPTitle', 'xmp:acdsee:caption'] },
  keywords: { twins: ['exif:XPKeywords'] },
  rating: { twins: ['exif:RatingPercent', 'xmp:MicrosoftPhoto:Rating'] },
  camera_serial: { twins: ['xmp:exifEX:BodySerialNumber'] },
};

export function twinsOf(field: Field): string[] {
  return [
    ...(field.exif ? [`exif:${field.exif}`] : []),
    ...(FURTHER_PLACES[field.name]?.twins ?? []),
  ];
}

export function echoesOf(field: Pick<Field, 'name'>): string[] {
  return FURTHER_PLACES[field.name]?.echoes ?? [];
}

/** Every place that always holds this field. */
export function addressesOf(field: Field): string[] {
  return [
    ...(field.iim ? [`iim:${field.iim}`] : []),
    ...(field.name === 'date_created' ? [IIM_TIME, EXIF_ZONE] : []),
    ...(field.xmp ? [`xmp:${field.xmp}`] : []),
    ...twinsOf(field),
  ];
}

/** The XMP properties behind the named fields, such as `dc:subject`, by their names in lower case. */
export const FIELD_PROPERTIES: ReadonlyMap<string, string> = new Map(
  FIELDS.filter(({ writable }) => writable)
    .flatMap((field) => [...addressesOf(field), ...echoesOf(field)])
    .filter((address) => address.startsWith('xmp:'))
    .map((address) => address.slice('xmp:'.length))
    .map((property) => [property.toLowerCase(), property]),
);

export type XmpAddress = Extract<Address, { kind: 'xmp' }>;

/** One place in the file that holds, or could hold, a value. No items means absent. */
export interface Place {
  get(): string[];
  set(items: readonly string[]): void;
}
