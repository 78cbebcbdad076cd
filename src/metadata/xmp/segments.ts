import { createHash } from 'node:crypto';
import { chunksOf, isSegment, MARKER, MAX_SEGMENT_DATA, type Segment } from '../../jpeg/segments';
import { decode } from '../charsets';

/** One XMP packet as the file holds it. */
export interface StoredPacket {
  segments: Segment[];
  main: Buffer;
  /** What did not fit into the first segment. */
  extension?: Buffer;
  extensionIsCut?: boolean;
  /** Set if `segments` has parts of an extension that no packet names. */
  hasOrphans?: boolean;
}

const STANDARD = 'http://ns.adobe.com/xap/1.0/\0';
/** Written by some agencies' systems. */
const VARIANT = 'XMP\0';
const EXTENSION = 'http://ns.adobe.com/xmp/extension/\0';
const GUID_END = EXTENSION.length + 32;
const CHUNK_START = GUID_END + 8;

export function findPackets(header: readonly Segment[]): StoredPacket[] {
  const chunks = header.filter(
    (segment) => isSegment(segment, MARKER.app1, EXTENSION) && segment.data.length >= CHUNK_START,
  );
  const guidOf = ({ data }: Segment) => data.toString('latin1', EXTENSION.length, GUID_END);
  const mains = header.filter(isPacket);
  const claimed = (chunk: Segment) => mains.some(({ data }) => data.includes(guidOf(chunk)));
  if (mains.length === 0 && chunks.length > 0)
    return [{ segments: chunks, main: Buffer.alloc(0), hasOrphans: true }];
  return mains.map((segment, index) => {
    const main = xmlIn(segment.data);
    const own = chunks.filter((chunk) => main.includes(guidOf(chunk)));
    // Chunks that no packet names are left from an earlier edit, and go when the first is rewritten.
    const orphans = index === 0 ? chunks.filter((chunk) => !claimed(chunk)) : [];
    return {
      segments: [segment, ...own, ...orphans],
      main,
      hasOrphans: orphans.length > 0,
      ...joinChunks(own),
    };
  });
}

/** A JPEG's XMP should be UTF-8, but UTF-16 and UTF-32 are written too. */
function xmlIn(data: Buffer): Buffer {
  const start = Math.max(0, data.indexOf('<'));
  if (data[start + 1] !== 0) return data.subarray(start);
  const [width, body] = [data[start + 2] === 0 ? 4 : 2, data.indexOf(0) + 1];
  const order = (start - body) % width === 0 ? 'le' : 'be';
  return Buffer.from(decode(data.subarray(body), `utf${width * 8}${order}`));
}

function isPacket(segment: Segment): boolean {
  const starts = (signature: string) => isSegment(segment, MARKER.app1, signature);
  if (starts(STANDARD.slice(0, -1)) || starts(VARIANT)) return true;
  // Other readers also find a packet whose signature is mistyped or missing.
  const lead = segment.data.toString('latin1', 0, 64);
  return segment.marker === MARKER.app1 && /^(http[^<]{0,32})?<(\?xpacket|x:x[ma]pmeta)/.test(lead);
}

function joinChunks(chunks: Segment[]): Pick<StoredPacket, 'extension' | 'extensionIsCut'> {
  const [first] = chunks;
  if (!first) return {};
  const byOffset = new Map(
    chunks.map(({ data }) => [data.readUInt32BE(GUID_END + 4), data.subarray(CHUNK_START)]),
  );
  const ordered = [...byOffset].sort(([a], [b]) => a - b).map(([, bytes]) => bytes);
  const extension = Buffer.concat(ordered);
  return extension.length === first.data.readUInt32BE(GUID_END)
    ? { extension }
    : { extensionIsCut: true };
}

const PACKET_START = `${STANDARD}<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>`;
const PACKET_END = '<?xpacket end="w"?>';
export const MAX_MAIN_BYTES = MAX_SEGMENT_DATA - Buffer.byteLength(PACKET_START + PACKET_END);

/** What the main packet calls its extension. */
export function guidFor(extension: string): string {
  return createHash('md5').update(extension).digest('hex').toUpperCase();
}

export function xmpSegments(main: string, extension = ''): Segment[] {
  const bytes = Buffer.from(extension);
  const signature = EXTENSION + guidFor(extension);
  const size = MAX_SEGMENT_DATA - CHUNK_START;
  const chunks = chunksOf(bytes, size).map((chunk, index) => {
    const lead = Buffer.alloc(CHUNK_START);
    lead.write(signature, 'latin1');
    lead.writeUInt32BE(bytes.length, GUID_END);
    lead.writeUInt32BE(index * size, GUID_END + 4);
    return Buffer.concat([lead, chunk]);
  });
  const packet = Buffer.from(PACKET_START + main + PACKET_END);
  return [packet, ...chunks].map((data) => ({ marker: MARKER.app1, data }));
}
