import { isSegment, MARKER, type Segment } from '../../jpeg/segments';
import { assignments, type Tag } from '../exiftool/pool';
import type { Place } from '../places';
import { sameItems, SEPARATOR } from '../values';
import { patchExif } from './patch';

const SIGNATURE = 'Exif\0';
const SIGNATURE_BYTES = 6;
/** ExifTool's words for a directory that it cannot walk. Trouble in maker notes hides no field. */
const BROKEN =
  /^(Malformed APP1|Bad (\w+ )?directory|Bad (offset|format).* (IFD0|ExifIFD|GPS)|Bad (ExifOffset|GPSInfo)|Error reading value.* (IFD0|ExifIFD|GPS)|Illegal (IFD0|ExifIFD|GPS)|Invalid EXIF header)/;

const WIPES = {
  EXIF: 'EXIF:all',
  GPS: 'GPS:all',
  MakerNotes: 'MakerNotes:all',
  IPTC: 'IFD0:IPTC-NAA',
  XMP: 'IFD0:ApplicationNotes',
};

/** The EXIF segments of a header, each with those that continue it. */
export function findExifBlocks(header: readonly Segment[]): Segment[][] {
  const blocks: Segment[][] = [];
  for (const segment of header.filter((each) => isSegment(each, MARKER.app1, SIGNATURE))) {
    const byteOrder = segment.data.toString('latin1', SIGNATURE_BYTES, SIGNATURE_BYTES + 4);
    const previous = blocks.at(-1);
    if (previous && !['II*\0', 'MM\0*'].includes(byteOrder)) previous.push(segment);
    else blocks.push([segment]);
  }
  return blocks;
}

/** One EXIF block with its maker notes, as ExifTool reads it, and the edits waiting for it. */
export class ExifBlock {
  readonly damage: string | undefined;
  /** True when the maker notes point at a preview behind the image, which moves with the header. */
  readonly pointsPastImage: boolean;
  /** The IIM and XMP that TIFF tags of this block hold. */
  readonly embedded: readonly Tag[];
  readonly tags: Tag[];
  private readonly stored = new Map<Tag, string[]>();
  private readonly wiped = new Set<keyof typeof WIPES>();

  constructor(
    readonly segments: Segment[],
    read: readonly Tag[],
  ) {
    const complaints = read
      .filter(({ family }) => family === 'ExifTool')
      .flatMap(({ values }) => values);
    const broken = complaints.find(
      (text) => BROKEN.test(text) && !/MakerNote|IFD1|Interop/.test(text),
    );
    const size = segments.reduce((sum, { data }) => sum + data.length, 0);
    this.damage = broken && `The EXIF is damaged: ${broken}`;
    this.pointsPastImage =
      complaints.some((text) => text.includes('PreviewImage')) ||
      read.some(
        ({ name, values }) =>
          /^(PreviewImageStart|HiddenDataOffset)$/.test(name) && Number(values[0]) > size,
      );
    this.embedded = read.filter(({ family }) => family === 'IPTC' || family === 'XMP');
    this.tags = read
      .filter(
        ({ family, name }) =>
          family === 'EXIF' || (family === 'MakerNotes' && name.includes('Serial')),
      )
      .map((tag) => ({ ...tag }));
    for (const tag of this.tags) this.stored.set(tag, tag.values);
  }

  /** The main picture's tag of this name; the thumbnail's only follows it. */
  copy(name: string): Place {
    const named = () =>
      this.tags.filter(
        (tag) => tag.family === 'EXIF' && tag.name.toLowerCase() === name.toLowerCase(),
      );
    return {
      get: () => {
        const tags = named();
        return (tags.find(({ group }) => group !== 'IFD1') ?? tags[0])?.values ?? [];
      },
      set: (items) => {
        const values = items.length > 0 ? [items.join(SEPARATOR)] : [];
        if (named().length === 0) this.tags.push({ family: 'EXIF', group: 'EXIF', name, values });
        for (const tag of named()) tag.values = values;
      },
    };
  }

  /** Removes a whole ExifTool group, unknown tags included, apart from the tags that still have a value. */
  wipe(group: keyof typeof WIPES): void {
    this.wiped.add(group);
  }

  /** Gives up the maker notes if a serial number in them was to go. Tells whether one was. */
  dropMakerNotesWithSerial(): boolean {
    const hasSerial = this.edited().some(({ family }) => family === 'MakerNotes');
    if (hasSerial) this.wipe('MakerNotes');
    return hasSerial;
  }

  edited(): Tag[] {
    return this.tags.filter((tag) => !sameItems(tag.values, this.stored.get(tag) ?? []));
  }

  /** The block with its edits made in place, if they are all simple enough. */
  patched(): Segment | undefined {
    const [only, ...more] = this.segments;
    if (!only || more.length > 0 || this.wiped.size > 0) return undefined;
    return patchExif(only, this.edited());
  }

  writeArgs(): string[] {
    const isWiped = ({ family, group }: Tag) =>
      [...this.wiped].some((wiped) => ['EXIF', family, group].includes(wiped));
    const edited = this.edited();
    const spared = this.tags
      .filter(
        (tag) =>
          isWiped(tag) && tag.family === 'EXIF' && tag.values.length > 0 && !edited.includes(tag),
      )
      .map(({ group, name }) => `-${group}:${name}`);
    const changes = edited
      .filter((tag) => !isWiped(tag) || tag.values.length > 0)
      // Nothing can be taken out of maker notes, only overwritten.
      .flatMap(({ family, group, name, values }) =>
        assignments(`${group}:${name}`, family === 'MakerNotes' ? ['0'] : values),
      );
    return [
      ...[...this.wiped].map((group) => `-${WIPES[group]}=`),
      ...(spared.length > 0 ? ['-tagsFromFile', '@', ...spared] : []),
      ...changes,
    ];
  }
}
