import { isAscii } from 'node:buffer';
import type { Tag } from '../exiftool/pool';
import { MAX_SEGMENT_DATA, type Segment } from '../../jpeg/segments';

const SIGNATURE_BYTES = 6;
const ENTRY_BYTES = 12;
const EXIF_DIRECTORY = 0x8769;

type Encoder = (text: string, littleEndian: boolean) => Buffer;

const plain: Encoder = (text) => Buffer.from(`${text}\0`);
const windows: Encoder = (text) => Buffer.from(`${text}\0`, 'utf16le');
const comment: Encoder = (text, littleEndian) => {
  if (isAscii(Buffer.from(text))) return Buffer.from(`ASCII\0\0\0${text}`);
  const wide = Buffer.from(text, 'utf16le');
  return Buffer.concat([Buffer.from('UNICODE\0'), littleEndian ? wide : wide.swap16()]);
};

/** The tags that hold copies of fields. */
const TEXT_TAGS = new Map<string, [id: number, encode: Encoder]>([
  ['IFD0:ImageDescription', [0x010e, plain]],
  ['IFD0:Artist', [0x013b, plain]],
  ['IFD0:Copyright', [0x8298, plain]],
  ['IFD0:XPTitle', [0x9c9b, windows]],
  ['IFD0:XPComment', [0x9c9c, windows]],
  ['IFD0:XPAuthor', [0x9c9d, windows]],
  ['IFD0:XPKeywords', [0x9c9e, windows]],
  ['IFD0:XPSubject', [0x9c9f, windows]],
  ['ExifIFD:UserComment', [0x9286, comment]],
]);

/**
 * Changes text tags without moving anything else: the old text is zeroed, and the new goes at the
 * end. ExifTool rebuilds the whole block, so it refuses one with a bad entry anywhere.
 * Gives nothing if an edit is to another tag or does not fit.
 */
export function patchExif(segment: Segment, edited: readonly Tag[]): Segment | undefined {
  let data: Buffer = Buffer.from(segment.data);
  for (const { group, name, values } of edited) {
    const [id, encode] = TEXT_TAGS.get(`${group}:${name}`) ?? [];
    const tiff = new Tiff(data.subarray(SIGNATURE_BYTES));
    const entry = id && tiff.entryIn(group, id);
    if (!entry || !encode) return undefined;
    const appended = tiff.replace(entry, encode(values[0] ?? '', tiff.littleEndian));
    data = Buffer.concat([data, appended]);
  }
  return data.length <= MAX_SEGMENT_DATA ? { ...segment, data } : undefined;
}

class Tiff {
  readonly littleEndian: boolean;
  private readonly view: DataView;

  constructor(private readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = bytes.toString('latin1', 0, 2) === 'II';
  }

  /** Where the entry of this tag is, if it is there and counts its value in bytes. */
  entryIn(group: string, id: number): number | undefined {
    const main = this.long(4);
    const pointer = group === 'ExifIFD' ? this.find(main, EXIF_DIRECTORY) : undefined;
    const entry = this.find(pointer ? this.long(pointer + 8) : main, id);
    return entry && [1, 2, 7].includes(this.short(entry + 2)) ? entry : undefined;
  }

  /** Points the entry at `value`, and returns what must be added to the end of the block. */
  replace(entry: number, value: Buffer): Buffer {
    const [length, offset] = [this.long(entry + 4), this.long(entry + 8)];
    if (length > 4) this.bytes.subarray(offset, offset + length).fill(0);
    this.view.setUint32(entry + 4, value.length, this.littleEndian);
    if (value.length <= 4) {
      Buffer.concat([value], 4).copy(this.bytes, entry + 8);
      return Buffer.alloc(0);
    }
    const padding = Buffer.alloc(this.bytes.length % 2);
    this.view.setUint32(entry + 8, this.bytes.length + padding.length, this.littleEndian);
    return Buffer.concat([padding, value]);
  }

  private find(directory: number, id: number): number | undefined {
    return Array.from(
      { length: this.short(directory) },
      (_, at) => directory + 2 + at * ENTRY_BYTES,
    )
      .filter((entry) => entry + ENTRY_BYTES <= this.bytes.length)
      .find((entry) => this.short(entry) === id);
  }

  private short(at: number): number {
    return at + 2 <= this.bytes.length ? this.view.getUint16(at, this.littleEndian) : 0;
  }

  private long(at: number): number {
    return at + 4 <= this.bytes.length ? this.view.getUint32(at, this.littleEndian) : 0;
  }
}
