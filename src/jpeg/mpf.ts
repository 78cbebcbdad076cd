import { type Header, isSegment, MARKER, type Segment, serializeHeader } from './segments';

const SIGNATURE = 'MPF\0';
const ENTRY_LIST_TAG = 0xb002;
const ENTRY_BYTES = 16;
const LARGE_THUMBNAIL = 1;

/**
 * The new header as bytes. The Multi-Picture index counts from its own position to the gain maps
 * and previews behind the image, so it must move by whatever grew or shrank after it.
 */
export function headerWithMpfMoved(old: Header, segments: readonly Segment[]): Buffer {
  const bytes = serializeHeader(segments);
  let position = 2;
  for (const segment of segments) {
    position += 4;
    const oldPosition = old.offsets.get(segment);
    if (oldPosition !== undefined && isSegment(segment, MARKER.app2, SIGNATURE)) {
      const index = bytes.subarray(position + SIGNATURE.length, position + segment.data.length);
      const growth = bytes.length - old.end;
      moveEntries(index, growth, growth - (position - oldPosition));
    }
    position += segment.data.length;
  }
  return bytes;
}

/** Where the camera's reduced copies of the picture lie in the file, smallest first. */
export function embeddedPreviews({ segments, offsets }: Header): { start: number; size: number }[] {
  const segment = segments.find((each) => isSegment(each, MARKER.app2, SIGNATURE));
  if (!segment) return [];
  const base = (offsets.get(segment) ?? 0) + SIGNATURE.length;
  return entriesOf(segment.data.subarray(SIGNATURE.length))
    .filter(({ kind, size, offset }) => kind === LARGE_THUMBNAIL && size > 0 && offset > 0)
    .map(({ size, offset }) => ({ start: base + offset, size }))
    .sort((a, b) => a.size - b.size);
}

function moveEntries(index: Buffer, growth: number, shift: number): void {
  const view = new DataView(index.buffer, index.byteOffset, index.length);
  const little = isLittleEndian(index);
  for (const [number, { at, size, offset }] of entriesOf(index).entries()) {
    if (offset > 0) view.setUint32(at + 8, offset + shift, little);
    else if (size > 0 && number === 0) view.setUint32(at + 4, size + growth, little);
  }
}

function isLittleEndian(index: Buffer): boolean {
  return index.toString('latin1', 0, 2) === 'II';
}

function entriesOf(index: Buffer): { at: number; kind: number; size: number; offset: number }[] {
  const view = new DataView(index.buffer, index.byteOffset, index.length);
  const little = isLittleEndian(index);
  // What lies past the segment reads as zero: a broken index is carried over as it is.
  const short = (at: number) => (at + 2 <= index.length ? view.getUint16(at, little) : 0);
  const long = (at: number) => (at + 4 <= index.length ? view.getUint32(at, little) : 0);
  const directory = long(4);
  for (let tag = 0; tag < short(directory); tag++) {
    const place = directory + 2 + tag * 12;
    if (short(place) !== ENTRY_LIST_TAG) continue;
    const first = long(place + 8);
    const bytes = Math.max(Math.min(long(place + 4), index.length - first), 0);
    return Array.from({ length: Math.ceil(bytes / ENTRY_BYTES) }, (_, number) => {
      const at = first + number * ENTRY_BYTES;
      return { at, kind: (long(at) >>> 16) & 0xff, size: long(at + 4), offset: long(at + 8) };
    });
  }
  return [];
}
