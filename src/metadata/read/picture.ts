import { parseAddress, type Address } from '../../domain/fields/addresses';
import { FIELDS } from '../../domain/fields/fields';
import type { LegacyCharset } from '../../domain/fields/types';
import { MARKER, type Header, type Segment } from '../../jpeg/segments';
import { decodeUtf8Or } from '../charsets';
import { ExifBlock, findExifBlocks } from '../exif/block';
import type { ExifToolPool } from '../exiftool/pool';
import { IimStore } from '../iim/store';
import { addressesOf, echoesOf, JPEG_COMMENT, type Place } from '../places';
import { XmpPacket } from '../xmp/packet';
import { findPackets } from '../xmp/segments';

/** A picture's metadata in memory. Each kind has a first block to write to, even if the file has none. */
export interface Picture {
  header: Header;
  legacyCharset: LegacyCharset;
  iim: IimStore;
  xmp: [XmpPacket, ...XmpPacket[]];
  exif: [ExifBlock, ...ExifBlock[]];
  comments: { segment: Segment; stored: string; text: string }[];
}

/** Real pictures have one or two. Each further block costs a scratch file. */
const MAX_BLOCKS = 32;

export async function loadPicture(
  exiftool: ExifToolPool,
  parsed: Header,
  legacyCharset: LegacyCharset,
): Promise<Picture> {
  const { segments } = parsed;
  const [packets, exifBlocks] = [findPackets(segments), findExifBlocks(segments)];
  const tooMany = packets.length > MAX_BLOCKS || exifBlocks.length > MAX_BLOCKS;
  const xmp = packets.slice(0, MAX_BLOCKS).map((packet) => new XmpPacket(packet, legacyCharset));
  const exifSegments = exifBlocks.slice(0, MAX_BLOCKS);
  const unusual = xmp.filter((packet) => packet.needsExifTool());
  const blocks = [...exifSegments, ...unusual.map((packet) => packet.forReading())];
  const tags = await exiftool.read(blocks, legacyCharset);
  const exif = exifSegments.map((block, index) => new ExifBlock(block, tags[index] ?? []));
  const tagsOfPacket = new Map(unusual.map((packet, index) => [packet, tags[exif.length + index]]));
  for (const packet of xmp) packet.takeTags(tagsOfPacket.get(packet) ?? []);
  return {
    header: tooMany ? { ...parsed, state: 'broken' } : parsed,
    legacyCharset,
    iim: new IimStore(segments, legacyCharset),
    xmp: [xmp[0] ?? new XmpPacket(undefined, legacyCharset), ...xmp.slice(1)],
    exif: [exif[0] ?? new ExifBlock([], []), ...exif.slice(1)],
    comments: segments
      .filter(({ marker }) => marker === MARKER.comment)
      .map((segment) => {
        const text = decodeUtf8Or(segment.data, legacyCharset).replaceAll('\0', '').trim();
        return { segment, stored: text, text };
      }),
  };
}

/** Parsed once, as a rewrite looks each of them up many times. */
const FIELD_ADDRESSES = new Map(
  FIELDS.flatMap((field) => [...addressesOf(field), ...echoesOf(field)]).map((text) => [
    text,
    parseAddress(text),
  ]),
);

export function addressOf(text: string): Address {
  const address = FIELD_ADDRESSES.get(text) ?? parseAddress(text);
  if ('problem' in address) throw new Error(address.problem);
  return address;
}

/** For each block of the address's kind, the tag in its default language and then in any others. */
export function copiesAt(picture: Picture, text: string): [Place, ...Place[]][] {
  if (text === JPEG_COMMENT) {
    return picture.comments.map((comment) => [
      {
        get: () => (comment.text ? [comment.text] : []),
        set: ([text = '']) => void (comment.text = text),
      },
    ]);
  }
  const address = addressOf(text);
  if (address.kind === 'xmp') return picture.xmp.map((packet) => packet.copies(address));
  if (address.kind === 'exif') return picture.exif.map((block) => [block.copy(address.tag)]);
  return picture.iim.blocks.map((block) => [
    { get: () => block.get(address.dataset), set: (items) => block.set(address.dataset, items) },
  ]);
}

/** The first value that any of the blocks has. */
export function firstOf(copies: readonly Place[]): string[] {
  return copies.map((copy) => copy.get()).find((items) => items.length > 0) ?? [];
}

export function itemsAt(picture: Picture, address: string): string[] {
  return firstOf(copiesAt(picture, address).map(([copy]) => copy));
}

/** Why blocks of this kind cannot be relied on to be complete. */
export function damageTo(picture: Picture, kind: Address['kind']): string | undefined {
  if (picture.header.state === 'cut') return 'The file ends inside its metadata.';
  if (picture.header.state === 'broken') return 'The file is not a well-formed JPEG.';
  if (kind === 'iim') return picture.iim.damage;
  return picture[kind].find(({ damage }) => damage)?.damage;
}
