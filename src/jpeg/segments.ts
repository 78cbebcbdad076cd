/** The part of a JPEG before its picture data, as a list of segments. */
export interface Segment {
  marker: number;
  /** Without the marker and the length. */
  data: Buffer;
}

export interface Header {
  segments: Segment[];
  /** Where in the file each segment's data began. */
  offsets: Map<Segment, number>;
  /** Where the first scan begins, or where the segments stopped making sense. */
  end: number;
  state: 'whole' | 'cut' | 'broken';
}

export const MARKER = {
  app0: 0xe0,
  app1: 0xe1,
  app2: 0xe2,
  app11: 0xeb,
  app13: 0xed,
  comment: 0xfe,
} as const;
export const MAX_SEGMENT_DATA = 65533;

const START_OF_IMAGE = Buffer.from([0xff, 0xd8]);
const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;

export function parseHeader(bytes: Buffer): Header {
  const segments: Segment[] = [];
  const offsets = new Map<Segment, number>();
  let end = 0;
  const stop = (state: Header['state']): Header => ({ segments, offsets, end, state });
  if (!bytes.subarray(0, 2).equals(START_OF_IMAGE)) return stop('broken');
  for (end = 2; ;) {
    // Decoders skip stray bytes and fill between segments, so we do too.
    const at = bytes.indexOf(0xff, end);
    if (at < 0 || at + 4 > bytes.length) return stop('cut');
    const marker = bytes.readUInt8(at + 1);
    if (marker === 0xff || marker <= 0x01 || (marker >= 0xd0 && marker <= 0xd7)) {
      end = at + 1;
      continue;
    }
    end = at;
    if (marker === START_OF_SCAN) return stop('whole');
    const length = bytes.readUInt16BE(at + 2);
    if (marker === END_OF_IMAGE || length < 2) return stop('broken');
    if (at + 2 + length > bytes.length) return stop('cut');
    const segment = { marker, data: bytes.subarray(at + 4, at + 2 + length) };
    segments.push(segment);
    offsets.set(segment, at + 4);
    end = at + 2 + length;
  }
}

export function serializeHeader(segments: readonly Segment[]): Buffer {
  const parts = segments.flatMap(({ marker, data }) => {
    const lead = Buffer.from([0xff, marker, 0, 0]);
    lead.writeUInt16BE(data.length + 2, 2);
    return [lead, data];
  });
  return Buffer.concat([START_OF_IMAGE, ...parts]);
}

/** A JPEG of these segments and an empty scan, so that ExifTool sees one block and no other. */
export function carrierOf(segments: readonly Segment[]): Buffer {
  const emptyScan = Buffer.from('ffda0008010100003f0000ffd9', 'hex');
  return Buffer.concat([serializeHeader(segments), emptyScan]);
}

export function isSegment(segment: Segment, marker: number, signature: string): boolean {
  return (
    segment.marker === marker && segment.data.toString('latin1', 0, signature.length) === signature
  );
}

export function chunksOf(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

export function frameSize(
  segments: readonly Segment[],
): { width: number; height: number; channels?: number } | undefined {
  const frame = segments.find(
    ({ marker, data }) =>
      marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker) && data.length >= 5,
  );
  return (
    frame && {
      height: frame.data.readUInt16BE(1),
      width: frame.data.readUInt16BE(3),
      channels: frame.data[5],
    }
  );
}

export function hasC2paManifest(segments: readonly Segment[]): boolean {
  return segments.some((each) => isSegment(each, MARKER.app11, 'JP') && each.data.includes('c2pa'));
}

/** New segments for a block of the header. A block that is new has no `old` ones. */
export interface Replacement {
  old: readonly Segment[];
  fresh: readonly Segment[];
}

export function replaceSegments(
  segments: readonly Segment[],
  replacements: readonly Replacement[],
): Segment[] {
  let result = [...segments];
  for (const { old, fresh } of replacements) {
    const [first] = fresh;
    const found = result.findIndex((segment) => old.includes(segment));
    const at = found < 0 && first ? placeFor(first, result) : found;
    result = result.filter((segment) => !old.includes(segment));
    result.splice(at, 0, ...fresh);
  }
  return result;
}

/** Readers expect JFIF, EXIF, XMP and then the rest. */
function placeFor(fresh: Segment, segments: readonly Segment[]): number {
  const last = isSegment(fresh, MARKER.app1, 'Exif') ? MARKER.app0 : MARKER.app1;
  const at = segments.findIndex(({ marker }) => marker < MARKER.app0 || marker > last);
  return at < 0 ? segments.length : at;
}
