import { type Header, isSegment, MARKER, type Segment, serializeHeader } from './segments';
import { Tiff } from './tiff';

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
      moveEntries(new Tiff(index), growth, growth - (position - oldPosition));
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
  return entriesOf(new Tiff(segment.data.subarray(SIGNATURE.length)))
    .filter(({ kind, size, offset }) => kind === LARGE_THUMBNAIL && size > 0 && offset > 0)
    .map(({ size, offset }) => ({ start: base + offset, size }))
    .sort((a, b) => a.size - b.size);
}

function moveEntries(index: Tiff, growth: number, shift: number): void {
  for (const [number, { at, size, offset }] of entriesOf(index).entries()) {
    if (offset > 0) index.setNumber(at + 8, 4, offset + shift);
    else if (size > 0 && number === 0) index.setNumber(at + 4, 4, size + growth);
  }
}

/** A broken index has none, and is carried over as it is. */
function entriesOf(index: Tiff): { at: number; kind: number; size: number; offset: number }[] {
  const list = index.entries().find(({ id }) => id === ENTRY_LIST_TAG);
  if (!list) return [];
  return Array.from(
    { length: Math.ceil(index.valueOf(list).length / ENTRY_BYTES) },
    (_, number) => {
      const at = list.start + number * ENTRY_BYTES;
      const kind = (index.number(at, 4) >>> 16) & 0xff;
      return { at, kind, size: index.number(at + 4, 4), offset: index.number(at + 8, 4) };
    },
  );
}
