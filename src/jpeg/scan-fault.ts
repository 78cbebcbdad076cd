import { ByteReader, ScanBits } from './scan-bits';

const SEQUENTIAL_FRAMES = [0xc0, 0xc1];
const HUFFMAN_TABLES = 0xc4;
const FIRST_RESTART = 0xd0;
const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const RESTART_INTERVAL = 0xdd;
const SIXTEEN_ZEROS = 0xf0;

/** By the next 16 bits: the length of the code that they begin with, times 256, plus its symbol. */
type Table = Uint16Array;

interface Scan {
  /** The blocks of one unit, which covers 8 or 16 pixels each way. */
  blocks: { dc: Table; ac: Table }[];
  units: number;
  unitsPerRestart: number;
}

/**
 * Counts the blocks of a JPEG's main image, and gives the offset at which they stop adding up to
 * its size, if they do. Parts of two pictures have their markers in order, but hardly ever the
 * right number of blocks. libjpeg lets too many pass, and does not say where a fault lies.
 * Only the kind that cameras write is judged: sequential, in one scan.
 */
export function firstScanFault(chunks: Iterator<Uint8Array>): number | undefined {
  const bytes = new ByteReader(chunks);
  const scan = readToScan(bytes);
  if (!scan) return undefined;
  for (let done = 0, restarts = 0; done < scan.units; restarts++) {
    const bits = new ScanBits(bytes);
    const until = Math.min(done + scan.unitsPerRestart, scan.units);
    for (; done < until; done++) {
      for (const { dc, ac } of scan.blocks) if (!skipBlock(bits, dc, ac)) return bytes.position;
    }
    const { position } = bytes;
    const due = done === scan.units ? END_OF_IMAGE : FIRST_RESTART + (restarts % 8);
    if (bits.end() !== due) return position;
  }
  return undefined;
}

function skipBlock(bits: ScanBits, dc: Table, ac: Table): boolean {
  for (let coefficient = 0; coefficient < 64; coefficient++) {
    const entry = (coefficient === 0 ? dc : ac)[bits.peek16()] ?? 0;
    if (entry === 0) return false;
    const symbol = entry & 0xff;
    bits.skip(entry >> 8);
    bits.skip(symbol & 0x0f);
    if (coefficient === 0) continue;
    if ((symbol & 0x0f) === 0 && symbol !== SIXTEEN_ZEROS) break;
    coefficient += symbol >> 4;
    if (coefficient > 63) return false;
  }
  return !bits.isOverrun;
}

function readToScan(bytes: ByteReader): Scan | undefined {
  const tables = new Map<number, Table>();
  let frame: Buffer | undefined;
  let unitsPerRestart = 0;
  for (let marker = bytes.nextMarker(); marker >= 0; marker = bytes.nextMarker()) {
    if (marker === START_OF_IMAGE) continue;
    const segment = bytes.take(Math.max(bytes.take(2).readUInt16BE() - 2, 0));
    if (SEQUENTIAL_FRAMES.includes(marker)) frame = segment;
    else if (marker === HUFFMAN_TABLES) readTables(segment, tables);
    else if (marker === RESTART_INTERVAL && segment.length === 2)
      unitsPerRestart = segment.readUInt16BE();
    else if (marker === START_OF_SCAN)
      return frame && scanOf(frame, segment, tables, unitsPerRestart || Infinity);
  }
  return undefined;
}

function readTables(segment: Buffer, tables: Map<number, Table>): void {
  for (let at = 0; at + 17 <= segment.length;) {
    const table = new Uint16Array(0x10000);
    tables.set(segment.readUInt8(at), table);
    const counts = segment.subarray(at + 1, at + 17);
    at += 17;
    let filled = 0;
    counts.forEach((count, index) => {
      for (const symbol of segment.subarray(at, (at += count)))
        table.fill(((index + 1) << 8) | symbol, filled, (filled += 0x8000 >> index));
    });
  }
}

function scanOf(
  frame: Buffer,
  header: Buffer,
  tables: Map<number, Table>,
  unitsPerRestart: number,
): Scan | undefined {
  const components = frame[5] ?? 0;
  if (components === 0 || header[0] !== components) return undefined;
  const blocks: Scan['blocks'] = [];
  let [widest, tallest] = [1, 1];
  for (let index = 0; index < components; index++) {
    // A lone component's sampling does not count.
    const sampling = components === 1 ? 0x11 : (frame[7 + index * 3] ?? 0);
    const [across, down] = [sampling >> 4, sampling & 0x0f];
    const chosen = header[2 + index * 2] ?? 0;
    const [dc, ac] = [tables.get(chosen >> 4), tables.get(0x10 | (chosen & 0x0f))];
    if (!dc || !ac || across * down === 0) return undefined;
    blocks.push(...Array.from({ length: across * down }, () => ({ dc, ac })));
    [widest, tallest] = [Math.max(widest, across), Math.max(tallest, down)];
  }
  const [height, width] = [frame.readUInt16BE(1), frame.readUInt16BE(3)];
  const units = Math.ceil(width / 8 / widest) * Math.ceil(height / 8 / tallest);
  return { blocks, units, unitsPerRestart };
}
