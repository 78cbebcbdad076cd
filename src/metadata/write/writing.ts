import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Content } from '../../common/content';
import { save } from '../../common/content-file';
import { headerWithMpfMoved } from '../../jpeg/mpf';
import { MARKER, MAX_SEGMENT_DATA, type Replacement, replaceSegments } from '../../jpeg/segments';
import { cutToBytes } from '../charsets';
import type { ExifBlock } from '../exif/block';
import { type ExifToolPool, withScratchFile } from '../exiftool/pool';
import type { Picture } from '../read/picture';

/**
 * The edited header, and behind it the rest of `source` byte for byte. Few pictures need `spare`.
 * `exif` are the blocks as written, unless ExifTool had to rebuild any.
 */
export async function writePicture(
  exiftool: ExifToolPool,
  picture: Picture,
  source: string,
  spare: string,
): Promise<{ content: Content; exif?: ExifBlock[] }> {
  const { header, xmp, iim } = picture;
  await checkExifTags(exiftool, picture.exif);
  const exif = picture.exif.map((old) => ({ old, ...old.patched() }));
  const anchored = exif.slice(0, 1).find(({ block }) => block.pointsPastImage);
  const exifReplacements = await Promise.all(
    exif.map(async (each): Promise<Replacement> => {
      const { old, block, args } = each;
      const isDone = args.length === 0 || each === anchored;
      const fresh = isDone ? block.segments : await exiftool.write(block.segments, args);
      return { old: old.segments, fresh: fresh.filter(({ marker }) => marker === MARKER.app1) };
    }),
  );
  const segments = replaceSegments(header.segments, [
    ...exifReplacements,
    ...xmp
      .filter(({ tree }) => tree.isChanged)
      .map((packet) => ({ old: packet.segments, fresh: packet.toSegments() })),
    iim.replacement(),
    ...commentReplacements(picture),
  ]);
  const content = { head: headerWithMpfMoved(header, segments), path: source, start: header.end };
  if (!anchored) {
    const isRebuilt = exif.some(({ args }) => args.length > 0);
    return { content, exif: isRebuilt ? undefined : exif.map(({ block }) => block) };
  }

  // Only ExifTool knows where each maker keeps the pointer to its preview, and it needs the whole file.
  await withScratchFile(async (whole) => {
    await save(content, whole);
    await exiftool.writeFile(whole, [...anchored.args, '-ForceWrite=EXIF']);
    await mkdir(dirname(spare), { recursive: true });
    await save({ path: whole }, spare);
  });
  return { content: { path: spare } };
}

async function checkExifTags(exiftool: ExifToolPool, blocks: ExifBlock[]): Promise<void> {
  for (const { group, name, values } of blocks.flatMap((block) => block.edited())) {
    const isNew = group === 'EXIF' && values.length > 0;
    if (isNew && !(await exiftool.isWritableExifTag(name))) {
      throw new Error(`exif:${name} is not an EXIF tag that can be written`);
    }
  }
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
