import { chunksOf, isSegment, MARKER, MAX_SEGMENT_DATA, type Segment } from '../../jpeg/segments';

/** One Photoshop image resource. APP13 is a list of them, and IIM is one. */
export interface Resource {
  type: string;
  id: number;
  /** As stored: length, text and padding. */
  name: Buffer;
  data: Buffer;
}

export interface ResourceList {
  resources: Resource[];
  whole: boolean;
}

export const RESOURCE = {
  caption: 0x03f0,
  iim: 0x0404,
  digest: 0x0425,
  exif: 0x0422,
  xmp: 0x0424,
} as const;

const SIGNATURE = 'Photoshop 3.0\0';
const SMALLEST_RESOURCE = 12;
const TYPES = ['8BIM', 'PHUT', 'DCSR', 'AgHg', 'MeSa'];

export function isPhotoshopSegment(segment: Segment): boolean {
  return isSegment(segment, MARKER.app13, SIGNATURE);
}

/** A segment either continues an unfinished list or starts a list of its own. */
export function parseResourceLists(segments: readonly Segment[]): ResourceList[] {
  const lists: ResourceList[] = [];
  let resources: Resource[] = [];
  let unparsed: Buffer = Buffer.alloc(0);
  for (const { data } of segments) {
    unparsed = takeResources(Buffer.concat([unparsed, data.subarray(SIGNATURE.length)]), resources);
    if (startsResource(unparsed)) continue;
    // What is too short to be a resource is fill.
    const whole = unparsed.length < SMALLEST_RESOURCE || !unparsed.some(Boolean);
    lists.push({ resources, whole });
    resources = [];
    unparsed = Buffer.alloc(0);
  }
  return unparsed.length > 0 ? [...lists, { resources, whole: false }] : lists;
}

function startsResource(bytes: Buffer): boolean {
  const lead = bytes.toString('latin1', 0, 5).replace(/^\0/, '').slice(0, 4);
  return lead !== '' && TYPES.some((type) => type.startsWith(lead));
}

/** Adds the whole resources at the start of `bytes` to `resources`, and returns the rest. */
export function takeResources(bytes: Buffer, resources: Resource[]): Buffer {
  let at = 0;
  while (at + SMALLEST_RESOURCE <= bytes.length) {
    // Some writers leave out the padding after data of odd length.
    const start = bytes[at] === 0 ? at + 1 : at;
    const type = bytes.toString('latin1', start, start + 4);
    const sizeAt = start + 6 + ((bytes.readUInt8(start + 6) + 2) & ~1);
    if (!TYPES.includes(type) || sizeAt + 4 > bytes.length) break;
    const end = sizeAt + 4 + bytes.readUInt32BE(sizeAt);
    if (end > bytes.length) break;
    resources.push({
      type,
      id: bytes.readUInt16BE(start + 4),
      name: bytes.subarray(start + 6, sizeAt),
      data: bytes.subarray(sizeAt + 4, end),
    });
    at = end;
  }
  return bytes.subarray(at);
}

export function newResource(id: number, data: Buffer): Resource {
  return { type: '8BIM', id, name: Buffer.alloc(2), data };
}

export function isResource(resource: Resource, id: number): boolean {
  return resource.type === '8BIM' && resource.id === id;
}

/** A resource repeated byte for byte is kept once. */
export function encodeResources(resources: readonly Resource[]): Buffer {
  const encoded = resources.map(({ type, id, name, data }) => {
    const lead = Buffer.concat([Buffer.from(`${type}\0\0`, 'latin1'), name, Buffer.alloc(4)]);
    lead.writeUInt16BE(id, 4);
    lead.writeUInt32BE(data.length, lead.length - 4);
    return Buffer.concat([lead, data, Buffer.alloc(data.length % 2)]);
  });
  const distinct = new Map(encoded.map((bytes) => [bytes.toString('latin1'), bytes]));
  return Buffer.concat([...distinct.values()]);
}

/** One list, in as many segments as it needs. */
export function photoshopSegments(resources: readonly Resource[]): Segment[] {
  return chunksOf(encodeResources(resources), MAX_SEGMENT_DATA - SIGNATURE.length).map((chunk) => ({
    marker: MARKER.app13,
    data: Buffer.concat([Buffer.from(SIGNATURE, 'latin1'), chunk]),
  }));
}

/** With other data in one of them, or without that one if there is none. */
export function withData(
  resources: readonly Resource[],
  changed: Resource,
  data: Buffer,
): Resource[] {
  return resources.flatMap((each) =>
    each !== changed ? each : data.length ? { ...each, data } : [],
  );
}
