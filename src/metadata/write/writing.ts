import { createReadStream } from 'node:fs';
import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Content } from '../../common/content';
import { cutToBytes } from '../charsets';
import type { ExifBlock } from '../exif/block';
import { type ExifToolPool, withScratchFiles } from '../exiftool/pool';
import { headerWithMpfMoved } from '../../jpeg/mpf';
import type { Picture } from '../read/picture';
import {
  MARKER,
  MAX_SEGMENT_DATA,
  type Replacement,
  replaceSegments,
  type Segment,
} from '../../jpeg/segments';
import type { XmpPacket } from '../xmp/packet';

const COPY_CHUNK_BYTES = 1024 * 1024;
const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);

/** The edited header, and behind it the rest of `source` byte for byte. Few pictures need `spare`. */
export async function writePicture(
  exiftool: ExifToolPool,
  picture: Picture,
  source: string,
  spare: string,
): Promise<Content> {
  const { header, exif, xmp, iim } = picture;
  await checkExifTags(exiftool, exif);
  const anchored = exif[0].pointsPastImage ? exif[0] : undefined;
  const replacements = await Promise.all([
    ...exif.filter((block) => block !== anchored).map((block) => writeExif(exiftool, block)),
    ...xmp.map((packet) => writeXmp(exiftool, packet)),
  ]);
  const segments = replaceSegments(header.segments, [
    ...replacements.flat(),
    iim.replacement(),
    ...commentReplacements(picture),
  ]);
  const content = { head: headerWithMpfMoved(header, segments), path: source, start: header.end };
  if (!anchored) return content;

  // Only ExifTool knows where each maker keeps the pointer to its preview, and it needs the whole file.
  await withScratchFiles(1, async ([whole = '']) => {
    await save(content, whole);
    await exiftool.writeFile(whole, [...anchored.writeArgs(), '-ForceWrite=EXIF']);
    await mkdir(dirname(spare), { recursive: true });
    await save({ path: whole }, spare);
  });
  return { path: spare };
}

async function checkExifTags(exiftool: ExifToolPool, blocks: ExifBlock[]): Promise<void> {
  for (const { group, name, values } of blocks.flatMap((block) => block.edited())) {
    const isNew = group === 'EXIF' && values.length > 0;
    if (isNew && !(await exiftool.isWritableExifTag(name))) {
      throw new Error(`exif:${name} is not an EXIF tag that can be written`);
    }
  }
}

const isMetadata = ({ marker }: Segment) => marker === MARKER.app1;

async function writeExif(exiftool: ExifToolPool, block: ExifBlock): Promise<Replacement[]> {
  const args = block.writeArgs();
  if (args.length === 0) return [];
  const written = await exiftool.write(block.segments, args).catch((error: unknown) => {
    const patched = block.patched();
    if (!patched) throw error;
    return [patched];
  });
  return [{ old: block.segments, fresh: written.filter(isMetadata) }];
}

async function writeXmp(exiftool: ExifToolPool, packet: XmpPacket): Promise<Replacement[]> {
  const args = packet.handOverEditedFields();
  if (args.length === 0 && !packet.treeChanged()) return [];
  if (args.length === 0 && packet.tree.properties().length === 0) {
    return [{ old: packet.segments, fresh: [] }];
  }
  const normalized = packet.normalized();
  const fresh =
    args.length === 0 && normalized.length === 1
      ? normalized
      : await exiftool.write(normalized, [...args, '-ForceWrite=XMP']);
  return [{ old: packet.segments, fresh: fresh.filter(isMetadata) }];
}

function commentReplacements({ comments }: Picture): Replacement[] {
  return comments
    .filter(({ stored, text }) => text !== stored)
    .map(({ segment, text }) => ({
      old: [segment],
      fresh: text
        ? [{ marker: MARKER.comment, data: Buffer.from(cutToBytes(text, MAX_SEGMENT_DATA)) }]
        : [],
    }));
}

export async function save({ head, path: source, start }: Content, path: string): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  try {
    if (head) await file.writeFile(head);
    let ended = false;
    let lastByte: number | undefined;
    for await (const chunk of createReadStream(source, {
      start,
      highWaterMark: COPY_CHUNK_BYTES,
    })) {
      const bytes = chunk as Buffer;
      ended ||= (lastByte === 0xff && bytes[0] === 0xd9) || bytes.includes(END_OF_IMAGE);
      lastByte = bytes.at(-1);
      await file.writeFile(bytes);
    }
    // ExifTool would not notice, as it never looks at the picture data.
    if (!ended) throw new Error('The picture is cut short: its end marker is missing');
    // A copy that is renamed into place must not be found short after a power cut.
    await file.datasync();
  } finally {
    await file.close();
  }
}
