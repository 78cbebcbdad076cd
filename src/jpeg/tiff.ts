/** One tag of a TIFF directory, the structure that EXIF and the Multi-Picture index share. */
export interface Entry {
  /** By ExifTool's name: `IFD0`, `IFD1`, `ExifIFD`, `GPS` or `InteropIFD`. */
  group: string;
  id: number;
  type: number;
  /** Where its directory begins, and where it stands in that. */
  directory: number;
  at: number;
  /** Where its value lies. */
  start: number;
  length: number;
}

type Span = Pick<Entry, 'start' | 'length'>;

/** Real directories have a few dozen. */
const MOST_ENTRIES = 512;
const ENTRY_BYTES = 12;
const INLINE_BYTES = 4;
const BYTES_OF_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** The tags that lead to further directories. */
export const POINTERS: ReadonlyMap<number, string> = new Map([
  [0x8769, 'ExifIFD'],
  [0x8825, 'GPS'],
  [0xa005, 'InteropIFD'],
]);
const THUMBNAIL = { start: 0x0201, length: 0x0202 };

/** Changes move no value, so every offset stays right, also in maker notes that nobody can read. */
export class Tiff {
  readonly littleEndian: boolean;

  /** Works on `bytes` themselves, until a value has to be added at their end. */
  constructor(public bytes: Buffer) {
    this.littleEndian = bytes.toString('latin1', 0, 2) === 'II';
  }

  /** What lies past the end reads as zero. */
  number(at: number, size: 2 | 4): number {
    if (at + size > this.bytes.length) return 0;
    return this.littleEndian ? this.bytes.readUIntLE(at, size) : this.bytes.readUIntBE(at, size);
  }

  encode(value: number, size: 2 | 4): Buffer {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value >>> 0, 0, size);
    return this.littleEndian ? bytes.reverse() : bytes;
  }

  setNumber(at: number, size: 2 | 4, value: number): void {
    this.encode(value, size).copy(this.bytes, at);
  }

  entries(): Entry[] {
    const main = this.number(4, 4);
    const next = this.number(main + 2 + this.number(main, 2) * ENTRY_BYTES, 4);
    const entries = [...this.entriesOf('IFD0', main), ...this.entriesOf('IFD1', next)];
    for (const [id, group] of POINTERS) {
      const pointer = entries.find((entry) => entry.id === id);
      if (pointer) entries.push(...this.entriesOf(group, this.number(pointer.at + 8, 4)));
    }
    return entries;
  }

  /** The entries whose value cannot be where they say. */
  unsound(): Entry[] {
    const all = this.entries();
    return all.filter(
      (entry) => entry.start + entry.length > this.bytes.length || this.coversDirectory(entry, all),
    );
  }

  valueOf({ start, length }: Entry): Buffer {
    return this.bytes.subarray(start, start + length);
  }

  /** Zeroes the old value. False, with nothing changed, if the new one would pass `maxBytes`. */
  replace(entry: Entry, bytes: Buffer, maxBytes: number): boolean {
    const unit = BYTES_OF_TYPE[entry.type] || 1;
    const value = Buffer.concat([bytes], Math.ceil(bytes.length / unit) * unit);
    const isInline = value.length <= INLINE_BYTES;
    const fits = isInline || (value.length <= this.valueOf(entry).length && this.owns(entry));
    const start = fits ? entry.start : this.bytes.length + (this.bytes.length % 2);
    if (!fits && start + value.length > maxBytes) return false;
    if (this.owns(entry)) this.valueOf(entry).fill(0);
    if (!fits) this.bytes = Buffer.concat([this.bytes], start + value.length);
    this.setNumber(entry.at + 4, 4, value.length / unit);
    this.setNumber(entry.at + 8, 4, isInline ? 0 : start);
    value.copy(this.bytes, isInline ? entry.at + 8 : start);
    return true;
  }

  /** Zeroes the values too. A directory that is left empty goes as well. */
  remove(goes: (entry: Entry) => boolean): void {
    const emptied = new Set<string | undefined>();
    // From the back, as the entries behind a removed one move up.
    for (const entry of this.entries().filter(goes).reverse()) {
      const { directory, at, group } = entry;
      const count = this.number(directory, 2);
      const table = this.bytes.subarray(at, directory + 2 + count * ENTRY_BYTES + 4);
      if (this.owns(entry)) this.valueOf(entry).fill(0);
      table.copyWithin(0, ENTRY_BYTES).subarray(-ENTRY_BYTES).fill(0);
      this.setNumber(directory, 2, Math.max(count - 1, 0));
      if (count === 1) emptied.add(group);
    }
    if (emptied.size > 0) this.remove(({ id }) => emptied.has(POINTERS.get(id)));
  }

  /** Cuts the link from the main directory to the thumbnail's. */
  endAfterMain(): void {
    const main = this.number(4, 4);
    if (main >= 8) this.setNumber(main + 2 + this.number(main, 2) * ENTRY_BYTES, 4, 0);
  }

  /** The main picture's tags and nothing between them. Values move, so not for maker notes. */
  compacted(): Tiff {
    const all = this.entries();
    const copy = new Tiff(Buffer.concat([this.bytes.subarray(0, 4)], 8));
    const unwritten = new Set(all.map(({ group }) => group));
    const write = (group: string): number => {
      unwritten.delete(group);
      const entries = all.filter(
        (each) =>
          each.group === group &&
          (!POINTERS.has(each.id) || unwritten.has(POINTERS.get(each.id) ?? '')),
      );
      const directory = copy.append(Buffer.alloc(2 + entries.length * ENTRY_BYTES + 4));
      copy.setNumber(directory, 2, entries.length);
      for (const [index, entry] of entries.entries()) {
        const at = directory + 2 + index * ENTRY_BYTES;
        const inner = POINTERS.get(entry.id);
        this.bytes.copy(copy.bytes, at, entry.at, entry.at + ENTRY_BYTES);
        if (inner) copy.setNumber(at + 8, 4, write(inner));
        else if (entry.length > INLINE_BYTES)
          copy.setNumber(at + 8, 4, copy.append(this.valueOf(entry)));
      }
      return directory;
    };
    copy.setNumber(4, 4, write('IFD0'));
    return copy;
  }

  /** Gives where it begins, which is at an even byte. */
  private append(value: Buffer): number {
    const padding = Buffer.alloc(this.bytes.length % 2);
    this.bytes = Buffer.concat([this.bytes, padding, value]);
    return this.bytes.length - value.length;
  }

  private entriesOf(group: string, directory: number): Entry[] {
    const room = Math.floor((this.bytes.length - directory - 2) / ENTRY_BYTES);
    // A stale pointer leads into other data.
    const isDirectory =
      directory >= 8 && (group === 'IFD0' || BYTES_OF_TYPE[this.number(directory + 4, 2)]);
    const count = isDirectory ? Math.min(this.number(directory, 2), room, MOST_ENTRIES) : 0;
    const entries = Array.from({ length: count }, (_, index): Entry => {
      const at = directory + 2 + index * ENTRY_BYTES;
      const type = this.number(at + 2, 2);
      const length = this.number(at + 4, 4) * (BYTES_OF_TYPE[type] ?? 1);
      const start = length > INLINE_BYTES ? this.number(at + 8, 4) : at + 8;
      return { group, id: this.number(at, 2), type, directory, at, start, length };
    });
    const [thumbnail, size] = [THUMBNAIL.start, THUMBNAIL.length].map((id) =>
      entries.find((entry) => entry.id === id),
    );
    if (thumbnail && size) {
      thumbnail.start = this.number(thumbnail.at + 8, 4);
      thumbnail.length = this.number(size.at + 8, 4);
    }
    return entries;
  }

  /** False where a careless writer has let a value overlap another. */
  private owns(entry: Entry): boolean {
    if (entry.length <= INLINE_BYTES) return true;
    const unsound = new Set(this.unsound().map(({ at }) => at));
    const others = this.entries().filter(({ at }) => at !== entry.at && !unsound.has(at));
    return !this.coversDirectory(entry) && !others.some((other) => overlaps(entry, other));
  }

  private coversDirectory(entry: Entry, all = this.entries()): boolean {
    const isCovered = ({ at }: Entry) => overlaps(entry, { start: at, length: ENTRY_BYTES });
    return entry.length > INLINE_BYTES && (entry.start < 8 || all.some(isCovered));
  }
}

function overlaps(a: Span, b: Span): boolean {
  return a.start < b.start + b.length && b.start < a.start + a.length;
}
