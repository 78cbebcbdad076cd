import { createHash } from 'node:crypto';
import { chunksOf, isSegment, MARKER, MAX_SEGMENT_DATA, type Segment } from '../../jpeg/segments';

/** One XMP packet as the file holds it. */
export interface StoredPacket {
  segments: Segment[];
  main: Buffer;
  /** What did not fit into the first segment. */
  extension?: Buffer;
  extensionIsCut?: boolean;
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
  return mains.map((segment, index) => {
    const main = segment.data.subarray(Math.max(0, segment.data.indexOf('<')));
    const own = chunks.filter((chunk) => main.includes(guidOf(chunk)));
    // Chunks that no packet names are left from an earlier edit, and go when the first is rewritten.
    const orphans = index === 0 ? chunks.filter((chunk) => !claimed(chunk)) : [];
    return { segments: [segment, ...own, ...orphans], main, ...joinChunks(own) };
  });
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
