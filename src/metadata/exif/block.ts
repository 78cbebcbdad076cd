import { chunksOf, isSegment, MARKER, MAX_SEGMENT_DATA, type Segment } from '../../jpeg/segments';
import { POINTERS, Tiff, type Entry } from '../../jpeg/tiff';
import { assignments, type Tag } from '../exiftool/pool';
import type { Place } from '../../domain/fields/places';
import { sameItems, sameName, SEPARATOR } from '../values';
import { storedForm } from './stored-form';

const SIGNATURE = 'Exif\0';
const SIGNATURE_BYTES = 6;
const MAX_TIFF_BYTES = MAX_SEGMENT_DATA - SIGNATURE_BYTES;
export const MAKER_NOTES = 0x927c;
/** ExifTool leaves a word in the place of one that it has taken out. */
const EMPTY_PREVIEW_BYTES = 16;
const JPEG_START = Buffer.from('ffd8ffdb', 'hex');
/** Nikon's serial is the key to its maker notes. ExifTool codes them anew for this, but not for 0. */
const BLANK_SERIAL = '0000000';
/** ExifTool's words for a directory that it cannot walk. Trouble in maker notes hides no field. */
const BROKEN =
  /^(Malformed APP1|Bad (\w+ )?directory|Bad (offset|format).* (IFD0|ExifIFD|GPS)|Bad (ExifOffset|GPSInfo)|Error reading value.* (IFD0|ExifIFD|GPS)|Illegal (IFD0|ExifIFD|GPS)|Invalid EXIF header)/;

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

export function exifSegments(tiff: Buffer): Segment[] {
  return chunksOf(tiff, MAX_TIFF_BYTES).map((chunk) => ({
    marker: MARKER.app1,
    data: Buffer.concat([Buffer.from(`${SIGNATURE}\0`), chunk]),
  }));
}

/** One EXIF block with its maker notes, as ExifTool reads it, and the edits waiting for it. */
export class ExifBlock {
  readonly damage: string | undefined;
  /** True when the maker notes point at a preview behind the image, which moves with the header. */
  readonly pointsPastImage: boolean;
  readonly tags: Tag[];
  /** Whole groups that go, unknown tags included, apart from the tags that still have a value. */
  readonly wiped = new Set<'EXIF' | 'GPS' | 'MakerNotes'>();
  /** New contents for the tags that hold IIM or XMP. */
  readonly innerBlocks = new Map<number, Buffer>();
  private readonly stored = new Map<Tag, string[]>();

  constructor(
    readonly segments: Segment[],
    private readonly read: readonly Tag[],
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
    this.tags = read.filter(isEditable).map((tag) => ({ ...tag }));
    for (const tag of this.tags) this.stored.set(tag, tag.values);
  }

  /** Its maker notes hold a small copy of the picture, or point at one behind the image. */
  get hasPreview(): boolean {
    const makerNotes = this.tiff()
      .entries()
      .find(({ id }) => id === MAKER_NOTES);
    const isPreview = ({ family, name, values }: Tag) =>
      family === 'MakerNotes' &&
      name === 'PreviewImageLength' &&
      Number(values[0]) > EMPTY_PREVIEW_BYTES;
    return (
      !!makerNotes &&
      (this.pointsPastImage ||
        this.read.some(isPreview) ||
        this.tiff().valueOf(makerNotes).includes(JPEG_START))
    );
  }

  /** As it was read, here or in other segments of the same bytes. */
  copy(segments = this.segments): ExifBlock {
    return new ExifBlock(segments, this.read);
  }

  tiff(): Tiff {
    return new Tiff(Buffer.concat(this.segments.map(({ data }) => data.subarray(SIGNATURE_BYTES))));
  }

  /** The main picture's tag of this name; the thumbnail's only follows it. */
  place(name: string): Place {
    const named = () =>
      this.tags.filter((tag) => tag.family === 'EXIF' && sameName(tag.name, name));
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

  edited(): Tag[] {
    return this.tags.filter((tag) => !sameItems(tag.values, this.stored.get(tag) ?? []));
  }

  /** Whether the edits are meant to change or remove this tag. */
  aimsAt(tag: Pick<Tag, 'group' | 'id'> & Partial<Tag>): boolean {
    const isIt = ({ family, group, id, name }: Tag) =>
      (group === tag.group && id === tag.id) ||
      (family === tag.family && sameName(tag.name ?? null, name));
    if (this.edited().some(isIt) || this.innerBlocks.has(tag.id ?? NaN)) return true;
    const family = tag.id === MAKER_NOTES ? 'MakerNotes' : tag.family;
    const isWiped = [...this.wiped].some((group) => ['EXIF', family, tag.group].includes(group));
    return isWiped && !this.tags.some((each) => isIt(each) && each.values.length > 0);
  }

  /**
   * The block with all edits that can be made in place, and ExifTool's arguments for the rest.
   * ExifTool rebuilds a block, so it moves the maker notes and refuses one with a bad entry anywhere.
   */
  patched(): { block: ExifBlock; args: string[] } {
    const edited = this.edited();
    if (edited.length + this.wiped.size + this.innerBlocks.size === 0)
      return { block: this, args: [] };
    const tiff = this.tiff();
    const maxBytes = this.segments.length * MAX_TIFF_BYTES;
    for (const entry of tiff.entries()) {
      const bytes = this.innerBlocks.get(entry.id);
      if (bytes?.length && !tiff.replace(entry, bytes, maxBytes)) {
        throw new Error('The IIM or XMP that is stored inside the EXIF no longer fits there');
      }
    }
    const holds = (entry: Entry, { group, id }: Tag) => entry.group === group && entry.id === id;
    const left = edited.filter((tag) => {
      if (tag.family === 'MakerNotes')
        return !this.wiped.has('MakerNotes') && !this.wiped.has('EXIF');
      if (tag.values.length === 0 && this.wiped.has('EXIF')) return false;
      const entries = tiff.entries().filter((entry) => holds(entry, tag));
      const isMade = (entry: Entry) => {
        const value = storedForm(tag, entry, tiff);
        return value && tiff.replace(entry, value, maxBytes);
      };
      return entries.length === 0 || (tag.values.length > 0 && !entries.every(isMade));
    });
    const stays = (entry: Entry) =>
      POINTERS.has(entry.id) ||
      this.innerBlocks.get(entry.id)?.length ||
      edited.some((tag) => holds(entry, tag) && tag.values.length > 0);
    tiff.remove((entry) => this.aimsAt(entry) && !stays(entry));
    const block = this.holding(this.wiped.has('EXIF') ? tiff.compacted() : tiff);
    return { block, args: left.flatMap(assignmentsOf) };
  }

  private holding(tiff: Tiff): ExifBlock {
    const isWiped = this.wiped.has('EXIF');
    const isEmpty = (isWiped || !this.damage) && tiff.entries().length === 0;
    const segments = isEmpty ? [] : exifSegments(tiff.bytes);
    const tags = this.tags
      .filter((tag) => tag.values.length > 0 || !this.aimsAt(tag))
      .map((tag) => ({ ...tag, values: tag.values.map((text) => text.trim()) }));
    return new ExifBlock(segments, [
      ...this.read.filter((tag) => !isWiped && !isEditable(tag)),
      ...tags,
    ]);
  }
}

function isEditable({ family, name }: Tag): boolean {
  return family === 'EXIF' || (family === 'MakerNotes' && name.includes('Serial'));
}

/** Nothing can be taken out of maker notes, only overwritten. */
function assignmentsOf({ family, group, name, values }: Tag): string[] {
  return assignments(`${group}:${name}`, family === 'MakerNotes' ? [BLANK_SERIAL] : values);
}
