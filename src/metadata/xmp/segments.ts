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

export function packetOf(description: string): string {
  return (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/">' +
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${description}</rdf:RDF>` +
    '</x:xmpmeta>'
  );
}

/** A packet too long for one segment goes wholly into the extension, for ExifTool to divide. */
export function xmpSegments(xml: string): Segment[] {
  const standard = (text: string) =>
    Buffer.from(
      `${STANDARD}<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>${text}<?xpacket end="w"?>`,
    );
  const whole = standard(xml);
  if (whole.length <= MAX_SEGMENT_DATA) return [{ marker: MARKER.app1, data: whole }];

  const bytes = Buffer.from(xml);
  const guid = createHash('md5').update(bytes).digest('hex').toUpperCase();
  const pointer = `<rdf:Description rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" xmpNote:HasExtendedXMP="${guid}"/>`;
  const size = MAX_SEGMENT_DATA - CHUNK_START;
  const chunks = chunksOf(bytes, size).map((chunk, index) => {
    const lead = Buffer.alloc(CHUNK_START);
    lead.write(EXTENSION + guid, 'latin1');
    lead.writeUInt32BE(bytes.length, GUID_END);
    lead.writeUInt32BE(index * size, GUID_END + 4);
    return Buffer.concat([lead, chunk]);
  });
  return [standard(packetOf(pointer)), ...chunks].map((data) => ({ marker: MARKER.app1, data }));
}
