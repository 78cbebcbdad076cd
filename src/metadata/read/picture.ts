import { isDeepStrictEqual } from 'node:util';
import { parseAddress, type Address } from '../../domain/fields/addresses';
import { FIELDS } from '../../domain/fields/fields';
import type { LegacyCharset } from '../../domain/fields/types';
import { MARKER, type Header, type Segment } from '../../jpeg/segments';
import { decodeUtf8Or } from '../charsets';
import { ExifBlock, findExifBlocks } from '../exif/block';
import type { ExifToolPool } from '../exiftool/pool';
import { IimBlock } from '../iim/block';
import { IimStore } from '../iim/store';
import { addressesOf, echoesOf, JPEG_COMMENT, type Place } from '../../domain/fields/places';
import { XmpPacket } from '../xmp/packet';
import { findPackets } from '../xmp/segments';
import { findInnerBlocks, type InnerBlock } from './inner-blocks';

/** A picture's metadata in memory. Each kind has a first block to write to, even if the file has none. */
export interface Picture {
  header: Header;
  legacyCharset: LegacyCharset;
  iim: IimStore;
  xmp: XmpPacket[];
  exif: ExifBlock[];
  inner: InnerBlock[];
  comments: { segment: Segment; stored: string; text: string }[];
}

/** Real pictures have one or two. Each further block costs a scratch file. */
const MAX_BLOCKS = 32;

/** ExifTool is asked only about EXIF blocks that are not among the `known`. */
export async function loadPicture(
  exiftool: ExifToolPool,
  header: Header,
  legacyCharset: LegacyCharset,
  known: readonly ExifBlock[] = [],
): Promise<Picture> {
  const { segments } = header;
  const [packets, exifBlocks] = [findPackets(segments), findExifBlocks(segments)];
  const tooMany = packets.length > MAX_BLOCKS || exifBlocks.length > MAX_BLOCKS;
  const exif = await Promise.all(
    (exifBlocks.length > 0 ? exifBlocks : [[]]).slice(0, MAX_BLOCKS).map(async (block) => {
      const same = known.find((each) => isDeepStrictEqual(each.segments, block));
      if (same || block.length === 0) return same?.copy(block) ?? new ExifBlock([], []);
      return new ExifBlock(block, await exiftool.read(block, legacyCharset));
    }),
  );
  const xmp = (packets.length > 0 ? packets : [undefined])
    .slice(0, MAX_BLOCKS)
    .map((packet) => new XmpPacket(packet, legacyCharset));
  const iim = new IimStore(segments, legacyCharset);
  const inner = findInnerBlocks({ iim, exif }, legacyCharset);
  // A damaged inner block is given up where the picture has a block of that kind in the usual place.
  for (const { block } of inner) {
    if (block instanceof XmpPacket) {
      if (block.damage && packets.length > 0) block.discard();
    } else if (!block.whole && iim.blocks[0].asRead.length === 0) {
      iim.damage ??= 'The IIM inside the EXIF is damaged: it breaks off inside a dataset.';
    }
  }
  const comments = segments
    .filter(({ marker }) => marker === MARKER.comment)
    .map((segment) => {
      const text = decodeUtf8Or(segment.data, legacyCharset).replaceAll('\0', '').trim();
      return { segment, stored: text, text };
    });
  return {
    header: tooMany ? { ...header, state: 'broken' } : header,
    legacyCharset,
    iim,
    xmp,
    exif,
    inner,
    comments,
  };
}

/** One to edit, without parsing anything again. */
export function copyOf(picture: Picture): Picture {
  return {
    ...picture,
    iim: picture.iim.copy(),
    xmp: picture.xmp.map((packet) => packet.copy()),
    exif: picture.exif.map((block) => block.copy()),
    inner: picture.inner.map((inner) => ({ ...inner, block: inner.block.copy() })),
    comments: picture.comments.map((comment) => ({ ...comment })),
  };
}

/** The inner ones last. */
export function packetsOf({ xmp, inner }: Picture): XmpPacket[] {
  return [...xmp, ...inner.map(({ block }) => block).filter((block) => block instanceof XmpPacket)];
}

export function iimBlocksOf({ iim, inner }: Picture): IimBlock[] {
  return [
    ...iim.blocks,
    ...inner.map(({ block }) => block).filter((block) => block instanceof IimBlock),
  ];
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
  if (address.kind === 'xmp') return packetsOf(picture).map((packet) => packet.copies(address));
  if (address.kind === 'exif') return picture.exif.map((block) => [block.place(address.tag)]);
  return iimBlocksOf(picture).map((block) => [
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
  return (kind === 'xmp' ? packetsOf(picture) : picture.exif).find(({ damage }) => damage)?.damage;
}
