import { isAscii, isUtf8 } from 'node:buffer';
import {
  cutToBytes,
  declaredCharset,
  decode,
  UTF8_DECLARATION,
  withoutCutCharacter,
} from '../charsets';
import { sameItems } from '../values';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import type { LegacyCharset } from '../../domain/fields/types';

export interface Dataset {
  id: string;
  bytes: Buffer;
  /** Absent for binary data. */
  text?: string;
}

const TAG_MARKER = 0x1c;
const PADDING = [0x00, 0x20, 0xff];
const CHARSET = '1:90';
const VERSIONS = ['1:0', '2:0'];
const VERSION_4 = Buffer.from([0, 4]);

/**
 * One IPTC-IIM block. ExifTool takes one charset for a whole file, cuts values inside a character
 * and cannot write a dataset that it has no name for, so the datasets are coded here.
 */
export class IimBlock {
  private datasets: Dataset[];
  /** Every dataset with the bytes that the file has for it, whatever has been set since. */
  readonly asRead: readonly Dataset[];
  /** The charset that dataset 1:90 names, if we know it. */
  readonly declared: string | undefined;
  readonly whole: boolean;
  /** True when some text was not what the block declares, and was read in the legacy charset. */
  usedLegacyCharset = false;
  isChanged = false;

  constructor(bytes: Buffer, legacyCharset: LegacyCharset) {
    const { datasets, whole } = parseDatasets(bytes);
    const declared = declaredCharset(datasets.find(({ id }) => id === CHARSET)?.bytes);
    this.whole = whole;
    this.declared = declared;
    this.asRead = datasets.map((dataset) => {
      const decoded = decodeText(dataset, declared, legacyCharset);
      this.usedLegacyCharset ||= decoded?.guessed ?? false;
      return { ...dataset, text: decoded?.text };
    });
    const isStoredWell = (bytes: Buffer, text: string) =>
      isAscii(bytes) || (declared === 'utf8' && bytes.indexOf(`${text}\0`) === 0);
    this.datasets = this.asRead.map(({ id, bytes, text }) =>
      text === undefined
        ? { id, bytes }
        : { id, text: text.trim(), bytes: isStoredWell(bytes, text) ? bytes : Buffer.from(text) },
    );
  }

  /** Shares the datasets until either block is changed. */
  copy(): IimBlock {
    return Object.assign(new IimBlock(Buffer.alloc(0), 'cp1252'), this);
  }

  /** The datasets present, apart from those that only say how the others are stored. */
  ids(): string[] {
    const ids = new Set(this.datasets.map(({ id }) => id));
    return [...ids].filter((id) => id !== CHARSET && !VERSIONS.includes(id));
  }

  get(id: string): string[] {
    const isNumber = datasetInfo(id)?.kind === 'number';
    return this.datasets
      .filter((dataset) => dataset.id === id)
      .map(({ text, bytes }) =>
        isNumber && bytes.length === 2
          ? String(bytes.readUInt16BE())
          : (text ?? bytes.toString('hex')),
      )
      .filter((text) => text.trim() !== '');
  }

  /** `get` goes on giving the whole values; the stored bytes are cut to the dataset's limit. */
  set(id: string, values: readonly string[]): void {
    const fresh = values.map((text) => ({ id, text, bytes: encodeValue(id, text) }));
    const found = this.datasets.findIndex((dataset) => dataset.id === id);
    this.datasets = this.datasets.filter((dataset) => dataset.id !== id);
    const next = found < 0 ? this.datasets.findIndex((each) => rank(each.id) > rank(id)) : found;
    this.datasets.splice(next < 0 ? this.datasets.length : next, 0, ...fresh);
    this.isChanged = true;
  }

  /** Takes over the datasets of `other`, apart from those that contradict its own. */
  absorb(other: IimBlock): void {
    const own = new Set(this.ids());
    const contradicts = ({ id }: Dataset) => own.has(id) && !sameItems(this.get(id), other.get(id));
    const lacking = other.ids().filter((id) => !own.has(id));
    this.datasets = [...this.datasets, ...other.datasets.filter(({ id }) => lacking.includes(id))];
    other.datasets = other.datasets.filter(contradicts);
  }

  /** As declared UTF-8; empty when no dataset is left. */
  encode(): Buffer {
    if (this.ids().length === 0) return Buffer.alloc(0);
    const version = (id: string) =>
      this.datasets.find((dataset) => dataset.id === id) ?? { id, bytes: VERSION_4 };
    const body = this.datasets.filter(({ id }) => id !== CHARSET && !VERSIONS.includes(id));
    const inEnvelope = ({ id }: Dataset) => id.startsWith('1:');
    const envelope = [...body.filter(inEnvelope), { id: CHARSET, bytes: UTF8_DECLARATION }];
    const ordered = [
      version('1:0'),
      ...envelope.sort((a, b) => rank(a.id) - rank(b.id)),
      version('2:0'),
      ...body.filter((dataset) => !inEnvelope(dataset)),
    ];
    return Buffer.concat(ordered.map(encodeDataset));
  }
}

function decodeText(
  { id, bytes }: Dataset,
  declared: string | undefined,
  legacyCharset: LegacyCharset,
): { text: string; guessed: boolean } | undefined {
  const info = datasetInfo(id);
  // In a text, what follows a NUL is left over from the writer's memory.
  const end = info ? bytes.indexOf(0) : bytes.findLastIndex((byte) => byte !== 0) + 1;
  const content = end < 0 ? bytes : bytes.subarray(0, end);
  const isText = info
    ? info.kind === 'text' || info.kind === 'list'
    : /^[12]:/.test(id) && !content.some((byte) => byte < 0x20 && ![9, 10, 13].includes(byte));
  if (!isText) return undefined;
  if (declared && declared !== 'utf8') return { text: decode(content, declared), guessed: false };
  if (isUtf8(content)) return { text: content.toString(), guessed: false };
  // A last byte such as E9 is either half a UTF-8 character or the end of "José" in cp1252.
  const uncut = withoutCutCharacter(content);
  const wasCut = content.length === info?.maxBytes && (declared === 'utf8' || !isAscii(uncut));
  if (wasCut && isUtf8(uncut)) return { text: uncut.toString(), guessed: false };
  return { text: decode(content, legacyCharset), guessed: true };
}

function encodeValue(id: string, text: string): Buffer {
  const info = datasetInfo(id);
  if (info?.kind !== 'number') return Buffer.from(info ? cutToBytes(text, info.maxBytes) : text);
  if (!/^\d+$/.test(text) || Number(text) > 0xffff) {
    throw new Error(`iim:${id} takes a number from 0 to 65535, not "${text}"`);
  }
  return Buffer.from([Number(text) >> 8, Number(text) & 0xff]);
}

function numbersOf(id: string): [record: number, dataset: number] {
  const [record = 0, dataset = 0] = id.split(':').map(Number);
  return [record, dataset];
}

function rank(id: string): number {
  const [record, dataset] = numbersOf(id);
  return record * 256 + dataset;
}

function parseDatasets(bytes: Buffer): { datasets: Dataset[]; whole: boolean } {
  const datasets: Dataset[] = [];
  const pastPadding = (from: number) => {
    let at = from;
    while (PADDING.includes(bytes[at] ?? TAG_MARKER)) at++;
    return at;
  };
  let at = pastPadding(0);
  while (bytes[at] === TAG_MARKER && at + 5 <= bytes.length) {
    let start = at + 5;
    let length = bytes.readUInt16BE(at + 3);
    if (length & 0x8000) {
      const lengthBytes = length & 0x7fff;
      if (lengthBytes < 1 || lengthBytes > 6 || start + lengthBytes > bytes.length) break;
      length = bytes.readUIntBE(start, lengthBytes);
      start += lengthBytes;
    }
    if (start + length > bytes.length) break;
    const id = `${bytes.readUInt8(at + 1)}:${bytes.readUInt8(at + 2)}`;
    datasets.push({ id, bytes: bytes.subarray(start, start + length) });
    at = pastPadding(start + length);
  }
  // Some writers fill up to a multiple of four with whatever was in memory.
  const isFill = datasets.length > 0 && bytes.length - at < 4 && bytes[at] !== TAG_MARKER;
  return { datasets, whole: at === bytes.length || isFill };
}

function encodeDataset({ id, bytes }: Dataset): Buffer {
  const extended = bytes.length > 0x7fff;
  const lead = Buffer.alloc(extended ? 9 : 5);
  lead.set([TAG_MARKER, ...numbersOf(id)]);
  lead.writeUInt16BE(extended ? 0x8004 : bytes.length, 3);
  if (extended) lead.writeUInt32BE(bytes.length, 5);
  return Buffer.concat([lead, bytes]);
}
