import { open } from 'node:fs/promises';
import { describeField } from '../../domain/fields/fields';
import type { FieldChange } from '../../domain/fields/types';
import { isSegment, MARKER, type Segment } from '../../jpeg/segments';
import { cameraOf } from '../read/reading';
import { tagsOf } from '../read/tag-list';
import { groupedBy, hasPhrase, removedParts } from '../values';
import type { Stages } from './verify';

/** Trailers that hold text are small, and found from the end of the file. */
const TAIL_BYTES = 512 * 1024;
const SHORTEST_IN_TAGS = 3;
/** Anything shorter turns up in binary data by chance. */
const SHORTEST_IN_BYTES = 6;
const MOST_PLACES = 5;
/** Of one field. Each costs a pass over the header. */
const MOST_TEXTS = 300;

/** Says where text that the edits removed is still to be found in the copy. */
export async function leftoverWarnings(
  { original, written }: Stages,
  source: string,
  changes: readonly FieldChange[],
): Promise<string[]> {
  const [before = null, after = null] = [original, written].map(
    (each) => cameraOf(each).camera_serial,
  );
  const byField = groupedBy(
    [...changes, { field: 'camera_serial', before, after }],
    ({ field }) => field,
  );
  const removals = [...byField]
    // A camera has the date in many tags.
    .filter(([field]) => !('problem' in describeField(field)) && field !== 'date_created')
    .map(([field, steps]) => ({ field, texts: removedTexts(steps).slice(0, MOST_TEXTS) }))
    .filter(({ texts }) => texts.length > 0);
  if (removals.length === 0) return [];

  const tags = tagsOf(written, []).map(({ address, name, value }) => ({
    place: address ?? name,
    text: [value].flat().join('\n'),
  }));
  const comments = written.comments.map(({ text }) => ({ place: 'a JPEG comment', text }));
  // A colour profile has a copyright of its own.
  const segments = written.header.segments.filter(
    (each) => !isSegment(each, MARKER.app2, 'ICC_PROFILE'),
  );
  const tail = await tailOf(source, original.header.end);

  const placesOf = (removed: string) => {
    const inTags = [...tags, ...comments]
      .filter(({ text }) => hasPhrase(text, removed))
      .map(({ place }) => place);
    if (removed.length < SHORTEST_IN_BYTES) return inTags;
    // UTF-16 without its last byte is found in either byte order.
    const forms = [
      Buffer.from(removed),
      Buffer.from(removed, 'latin1'),
      Buffer.from(removed, 'utf16le').subarray(0, -1),
    ];
    const isIn = (bytes: Buffer) => forms.some((form) => bytes.includes(form));
    const inSegments = segments.flatMap((segment) => {
      const block = blockName(segment);
      if (block)
        return inTags.length === 0 && forms.some((form) => holds(segment.data, form)) ? block : [];
      return isIn(segment.data)
        ? `another program's segment (APP${segment.marker - MARKER.app0})`
        : [];
    });
    return [...inTags, ...inSegments, ...(isIn(tail) ? ['the data behind the image'] : [])];
  };
  return removals.flatMap(({ field, texts }) => {
    const places = [...new Set(texts.flatMap(placesOf))];
    if (places.length > MOST_PLACES) places.splice(MOST_PLACES, Infinity, 'other places');
    return places.length > 0
      ? `Text removed from ${field} is still in the copy, in ${places.join(', ')}.`
      : [];
  });
}

/** The last step is the whole change. What that has brought in, or kept in a text, was not removed. */
function removedTexts(steps: FieldChange[]): string[] {
  const itemsOf = (value: FieldChange['after'] = null) => [value ?? []].flat();
  const { before, after } = steps.at(-1) ?? {};
  const brought = itemsOf(after)
    .filter((item) => !itemsOf(before).includes(item))
    .join('\n');
  const texts = steps.flatMap((step) => {
    const kept = new Set([...itemsOf(step.after), ...itemsOf(after)]);
    if (typeof step.before === 'string')
      return removedParts(step.before, itemsOf(step.after).join());
    return itemsOf(step.before).filter((item) => !kept.has(item));
  });
  const rest = typeof after === 'string' ? after : brought;
  return [...new Set(texts)].filter(
    (text) => text.length >= SHORTEST_IN_TAGS && !rest.includes(text),
  );
}

/** Not as the start of a longer word. Before it there may be any byte, such as its length. */
function holds(bytes: Buffer, text: Buffer): boolean {
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) {
    const next = bytes.toString('latin1', at + text.length, at + text.length + 1);
    if (!/[a-z]/i.test(next)) return true;
  }
  return false;
}

function blockName(segment: Segment): string | undefined {
  if (isSegment(segment, MARKER.app1, 'Exif')) return 'the EXIF or its maker notes';
  if (isSegment(segment, MARKER.app1, 'http')) return 'the XMP';
  if (isSegment(segment, MARKER.app13, 'Photoshop')) return "the IIM or Photoshop's resources";
  return segment.marker === MARKER.comment ? 'a JPEG comment' : undefined;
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
