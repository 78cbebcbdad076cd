import { open } from 'node:fs/promises';
import { fieldNamed } from '../../domain/fields/fields';
import { type Header, MARKER } from '../../jpeg/segments';
import type { FieldChange } from '../../domain/fields/types';
import { removedPart } from '../values';

/** Trailers that hold text are small, and found from the end of the file. */
const TAIL_BYTES = 512 * 1024;
/** Anything shorter turns up in picture data by chance. */
const SHORTEST_TEXT = 6;
/** The segments that edits reach, and those of colour profiles, which have a copyright of their own. */
const NOT_SEARCHED: number[] = [MARKER.app1, MARKER.app2, MARKER.app13, MARKER.comment];

/** Trailers and other programs' segments go out as they are. Tells when removed text is in one. */
export async function leftoverWarnings(
  header: Header,
  source: string,
  changes: readonly FieldChange[],
): Promise<string[]> {
  const removals = changes
    .filter(({ field }) => fieldNamed(field))
    .flatMap((change) => removedTexts(change).map((text) => ({ field: change.field, text })))
    .filter(({ text }) => text.length >= SHORTEST_TEXT);
  if (removals.length === 0) return [];
  const untouched = [
    await tailOf(source, header.end),
    ...header.segments
      .filter(({ marker }) => !NOT_SEARCHED.includes(marker))
      .map(({ data }) => data),
  ];
  const isLeft = (text: string) =>
    (['utf8', 'latin1', 'utf16le'] as const).some((encoding) =>
      untouched.some((bytes) => bytes.includes(Buffer.from(text, encoding))),
    );
  const fields = new Set(removals.filter(({ text }) => isLeft(text)).map(({ field }) => field));
  return [...fields].map(
    (field) =>
      `Text removed from ${field} is still in the copy, in a trailer or another program's segment, which are never changed.`,
  );
}

function removedTexts({ before, after }: FieldChange): string[] {
  if (typeof before === 'string') return [removedPart(before, [after ?? []].flat().join())];
  const kept = new Set([after ?? []].flat());
  return (before ?? []).filter((item) => !kept.has(item));
}

async function tailOf(path: string, headerEnd: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const length = Math.min(TAIL_BYTES, size - headerEnd);
    return (await file.read(Buffer.alloc(length), 0, length, size - length)).buffer;
  } finally {
    await file.close();
  }
}
