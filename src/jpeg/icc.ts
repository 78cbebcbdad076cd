import { chunksOf, isSegment, MARKER, MAX_SEGMENT_DATA, type Segment } from './segments';

const SIGNATURE = 'ICC_PROFILE\0';
/** The signature, the part's number and the count of parts. */
const LEAD_BYTES = SIGNATURE.length + 2;
const HEADER_BYTES = 128;
const TAG_BYTES = 12;

export function isIccSegment(segment: Segment): boolean {
  return isSegment(segment, MARKER.app2, SIGNATURE);
}

export function iccProfileIn(segments: readonly Segment[]): Buffer | undefined {
  const numberOf = ({ data }: Segment) => data[SIGNATURE.length] ?? 0;
  const parts = segments.filter(isIccSegment).sort((a, b) => numberOf(a) - numberOf(b));
  const profile = Buffer.concat(parts.map(({ data }) => data.subarray(LEAD_BYTES)));
  return profile.length > HEADER_BYTES + 4 && profile.toString('latin1', 36, 40) === 'acsp'
    ? profile
    : undefined;
}

export function iccSegments(profile: Buffer): Segment[] {
  return chunksOf(profile, MAX_SEGMENT_DATA - LEAD_BYTES).map((chunk, index, { length }) => ({
    marker: MARKER.app2,
    data: Buffer.concat([Buffer.from(SIGNATURE), Buffer.of(index + 1, length), chunk]),
  }));
}

/** By its name. One that is sRGB under another is only converted needlessly. */
export function isSrgbProfile(profile: Buffer): boolean {
  const tableEnd = HEADER_BYTES + 4 + profile.readUInt32BE(HEADER_BYTES) * TAG_BYTES;
  const at = profile.subarray(0, tableEnd).indexOf('desc', HEADER_BYTES);
  if (at < 0 || at + TAG_BYTES > profile.length) return false;
  const start = profile.readUInt32BE(at + 4);
  const name = profile
    .toString('latin1', start, start + profile.readUInt32BE(at + 8))
    .replaceAll('\0', '');
  return /(?<![a-z]-)sRGB/.test(name) && !/linear|g10|P3/i.test(name);
}

/** A version 2 profile with the primaries and gamma of Adobe RGB (1998), adapted to D50. */
export function adobeRgbProfile(): Buffer {
  const word = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const fixed = (...values: number[]) => values.map((value) => word(Math.round(value * 0x10000)));
  const typed = (type: string, ...parts: Buffer[]) =>
    Buffer.concat([Buffer.from(type), word(0), ...parts]);
  const name = Buffer.from('Compatible with Adobe RGB (1998)\0');
  const gamma = typed('curv', word(1), Buffer.of(2, 51));
  const tags = Object.entries({
    desc: typed('desc', word(name.length), name, Buffer.alloc(78)),
    cprt: typed('text', Buffer.from('Public domain\0')),
    wtpt: typed('XYZ ', ...fixed(0.95045, 1, 1.08905)),
    rXYZ: typed('XYZ ', ...fixed(0.60974, 0.31111, 0.01947)),
    gXYZ: typed('XYZ ', ...fixed(0.20528, 0.62567, 0.06087)),
    bXYZ: typed('XYZ ', ...fixed(0.14919, 0.06322, 0.74457)),
    ...{ rTRC: gamma, gTRC: gamma, bTRC: gamma },
  });
  const padded = (data: Buffer) => Buffer.concat([data], Math.ceil(data.length / 4) * 4);
  let size = HEADER_BYTES + 4 + tags.length * TAG_BYTES;
  const table = tags.flatMap(([id, data]) => {
    const entry = [Buffer.from(id), word(size), word(data.length)];
    size += padded(data).length;
    return entry;
  });
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(size, 0);
  header.writeUInt32BE(0x02100000, 8);
  header.write('mntrRGB XYZ ', 12);
  Buffer.from('07ea00010001', 'hex').copy(header, 24);
  header.write('acsp', 36);
  Buffer.concat(fixed(0.9642, 1, 0.82491)).copy(header, 68);
  return Buffer.concat([
    header,
    word(tags.length),
    ...table,
    ...tags.map(([, data]) => padded(data)),
  ]);
}
