import type { NewPixels } from '../../domain/fields/types';
import { EXIF_TAG } from '../../jpeg/appearance';
import { isSegment, MARKER, serializeHeader, type Segment } from '../../jpeg/segments';
import type { Entry, Tiff } from '../../jpeg/tiff';
import { exifSegments, ExifBlock, MAKER_NOTES } from '../exif/block';
import type { ExifToolPool } from '../exiftool/pool';
import { isPhotoshopSegment, isResource, photoshopSegments } from '../iim/photoshop';
import type { IimStore } from '../iim/store';
import type { Picture } from '../read/picture';
import { nameOf } from '../xmp/nodes';
import type { XmpPacket } from '../xmp/packet';

/** Photoshop's two thumbnails, and its copies of the profile and the EXIF. */
const STALE_RESOURCES = [0x0409, 0x040c, 0x040f, 0x0422];
/** Previews, and what describes a gain map, depth map or video behind the old image. */
const STALE_IN_XMP =
  /^(xmp:Thumbnails$|hdrgm:|Container:|GContainer:|G?Camera:(MotionPhoto|MicroVideo)|GImage:|GDepth:)/;
/** WhitePoint, PrimaryChromaticities, YCbCrCoefficients and Gamma, with which cameras describe Adobe RGB. */
const COLOR_TAGS = [0x013e, 0x013f, 0x0211, 0xa500];
const WIDTH_TAGS = [0x0100, 0x1001, 0xa002];
const HEIGHT_TAGS = [0x0101, 0x1002, 0xa003];
const JFIF_BYTES = 12;

/** Edits `picture`. Whatever else its header holds belongs to the old pixels, and is left out. */
export async function metadataForResized(
  exiftool: ExifToolPool,
  picture: Picture,
  pixels: NewPixels,
): Promise<Buffer> {
  const { segments } = picture.header;
  const jfif = segments.filter((each) => isSegment(each, MARKER.app0, 'JFIF\0')).slice(0, 1);
  const exif = await Promise.all(picture.exif.map((block) => exifFor(exiftool, block, pixels)));
  return serializeHeader([
    // Its resolution, and no thumbnail.
    ...jfif.map(({ marker, data }) => ({
      marker,
      data: Buffer.concat([data.subarray(0, JFIF_BYTES)], JFIF_BYTES + 2),
    })),
    ...exif.flat(),
    ...picture.xmp.flatMap((packet) => xmpFor(packet, pixels)),
    ...resourcesFor(picture.iim, segments),
    ...segments.filter(({ marker }) => marker === MARKER.comment),
  ]);
}

async function exifFor(
  exiftool: ExifToolPool,
  block: ExifBlock,
  pixels: NewPixels,
): Promise<Segment[]> {
  if (block.segments.length === 0) return [];
  const rebuilt = block.hasPreview ? await withoutPreview(exiftool, block) : block;
  const tiff = (rebuilt ?? block).tiff();
  const isMain = ({ group }: Entry) => group !== 'IFD1' && group !== 'GPS';
  const thumbnailStart = tiff
    .entries()
    .find(({ group, id }) => group === 'IFD1' && id === 0x0201)?.start;
  tiff.remove(
    (entry) =>
      entry.group === 'IFD1' ||
      (!rebuilt && entry.id === MAKER_NOTES) ||
      (pixels.isConverted && isMain(entry) && COLOR_TAGS.includes(entry.id)),
  );
  tiff.endAfterMain();
  for (const entry of tiff.entries().filter(isMain)) {
    const set = (value: number) =>
      tiff.replace(entry, tiff.encode(value, entry.length === 4 ? 4 : 2), 0);
    const isNumber = entry.type === 3 || entry.type === 4;
    if (isNumber && WIDTH_TAGS.includes(entry.id)) set(pixels.width);
    if (isNumber && HEIGHT_TAGS.includes(entry.id)) set(pixels.height);
    if (entry.id === EXIF_TAG.orientation) set(1);
    if (pixels.isConverted && entry.id === EXIF_TAG.colorSpace) set(1);
    if (pixels.isConverted && entry.group === 'InteropIFD' && entry.id === EXIF_TAG.interopIndex)
      tiff.replace(entry, Buffer.from('R98\0'), 0);
  }
  return exifSegments(withoutEmptyEnd(tiff, thumbnailStart));
}

/** Only ExifTool knows where each maker keeps it. Nothing if it cannot take it out: the maker notes must then go. */
async function withoutPreview(
  exiftool: ExifToolPool,
  block: ExifBlock,
): Promise<ExifBlock | undefined> {
  try {
    const written = await exiftool.write(block.segments, [
      '-MakerNotes:PreviewImage=',
      '-MakerNotes:ThumbnailImage=',
    ]);
    const segments = written.filter(({ marker }) => marker === MARKER.app1);
    const rebuilt = new ExifBlock(segments, await exiftool.read(segments, 'cp1252'));
    return rebuilt.hasPreview ? undefined : rebuilt;
  } catch {
    return undefined;
  }
}

/** The thumbnail was zeroed in place. Where it was the last thing, its room counts against no size limit. */
function withoutEmptyEnd(tiff: Tiff, thumbnailStart = Infinity): Buffer {
  const ends = tiff.entries().map(({ at, start, length }) => Math.max(start + length, at + 16));
  const lastUsed = tiff.bytes.findLastIndex((byte) => byte !== 0);
  return tiff.bytes.subarray(0, Math.max(thumbnailStart, lastUsed + 1, ...ends));
}

function xmpFor(packet: XmpPacket, { width, height, isTurned, isConverted }: NewPixels): Segment[] {
  if (packet.damage) return packet.segments;
  const { tree } = packet;
  for (const property of tree.properties())
    if (STALE_IN_XMP.test(nameOf(property))) tree.remove(property);
  const truths = {
    ...{ 'tiff:ImageWidth': width, 'tiff:ImageLength': height },
    ...{ 'exif:PixelXDimension': width, 'exif:PixelYDimension': height },
    ...(isTurned && { 'tiff:Orientation': 1 }),
    ...(isConverted && {
      'exif:ColorSpace': 1,
      'photoshop:ICCProfile': 'sRGB IEC61966-2.1',
      'photoshop:ColorMode': 3,
    }),
  };
  for (const [property, value] of Object.entries(truths))
    if (tree.find({ property }).length > 0) tree.set({ property }, [String(value)]);
  return tree.isChanged ? packet.toSegments() : packet.segments;
}

/** The IIM and its digest stay byte for byte, as they decide whether IIM or XMP counts. */
function resourcesFor({ resources, damage }: IimStore, segments: readonly Segment[]): Segment[] {
  const kept = resources.filter((each) => !STALE_RESOURCES.some((id) => isResource(each, id)));
  return damage || kept.length === resources.length
    ? segments.filter(isPhotoshopSegment)
    : photoshopSegments(kept);
}
