import { fieldNamed } from '../../domain/fields/fields';
import type { Edit, FieldChange, Rewrite } from '../../domain/fields/types';
import { decodeUtf8Or, withoutControls } from '../charsets';
import { addressOf, copiesAt, itemsAt, type Picture } from '../read/picture';
import { WRITABLE_FIELDS } from '../read/reading';
import { targetOf, winningIim } from '../read/target';
import { isCopyOf, sameItems, SEPARATOR, toValue } from '../values';
import { pathOf } from '../xmp/packet';
import { sameName } from '../xmp/tree';
import { formatProblem, runFieldEdit, type CopyChange } from './field-edit';
import { cutGrownIim, repairMisreadIim } from './iim-conversion';
import { runStrip } from './strip';

/** Runs the edits on the picture in memory. */
export function runEdits(picture: Picture, edits: readonly Edit[]): Rewrite {
  repairMisreadIim(picture);
  const edited = edits.flatMap((edit) => (edit.kind === 'field' ? [edit.field] : []));
  const names = [...new Set([...edited, ...WRITABLE_FIELDS.map(({ name }) => name)])];
  const before = new Map(names.map((name) => [name, statesOf(picture, name)]));
  const copyChanges: CopyChange[] = [];
  const strips: FieldChange[] = [];
  const settled = new Set<string>();

  for (const edit of edits) {
    if (edit.kind === 'field') {
      copyChanges.push(...runFieldEdit(picture, edit));
      settled.add(edit.field);
      continue;
    }
    // The outdated XMP values that IIM overrules must not come back when IIM goes.
    const overruled = edit.tags.includes('iim') ? iimWins(picture, [...settled], true) : [];
    const removed = runStrip(picture, edit);
    for (const { address, items } of overruled) {
      if (itemsAt(picture, address).length > 0) copiesAt(picture, address)[0]?.[0].set(items);
    }
    if (removed.length > 0)
      strips.push({ field: edit.tags.join(', '), before: removed, after: null });
    for (const tag of edit.tags) settled.add(tag);
  }

  const changes = names
    .flatMap((name) => changeOf(picture, name, before.get(name) ?? [], edited.includes(name)))
    .concat(strips);
  if (changes.length === 0) return { changed: false, changes, warnings: [] };

  // The digest is about to be made fresh, after which XMP wins every field.
  for (const { address, items } of iimWins(picture, [...settled], false)) {
    copiesAt(picture, address)[0]?.[0].set(items);
  }
  cutGrownIim(picture, [...settled]);
  dropEmbeddedCopies(picture, copyChanges);
  return { changed: true, changes, warnings: cutWarnings(picture, changes) };
}

/** The winning value, then the value of each copy. */
function statesOf(picture: Picture, name: string): string[][] {
  const { winner, mainPlaces, repeats, languages, twins, echoes } = targetOf(picture, name);
  return [
    winner,
    ...[...mainPlaces, ...repeats, ...twins, ...echoes, ...languages].map((copy) => copy.get()),
  ];
}

/** The change to the winning value or, failing that, to the first copy that an edit reached. */
function changeOf(
  picture: Picture,
  name: string,
  before: string[][],
  wasEdited: boolean,
): FieldChange[] {
  const after = statesOf(picture, name);
  // A place that edits filled with the value that won anyway is no change.
  const at = before.findIndex(
    (items, index) => (index === 0 || items.length > 0) && !sameItems(items, after[index] ?? []),
  );
  if (at < 0 || (at > 0 && !wasEdited)) return [];
  const { isList } = targetOf(picture, name);
  const valueOf = (states: string[][]) => toValue(states[at] ?? [], isList) ?? null;
  return [{ field: name, before: valueOf(before), after: valueOf(after) }];
}

/** What IIM has won, apart from XMP properties that an edit has named itself. */
function iimWins(
  picture: Picture,
  named: string[],
  onlyOverXmp: boolean,
): { address: string; items: string[] }[] {
  if (picture.xmp[0].damage || picture.iim.damage || named.includes('xmp')) return [];
  const isNamed = (property: string) =>
    named.some((name) => {
      if (!name.startsWith('xmp:')) return false;
      const address = addressOf(name.replace(/:\*$/, `:${property.split(':')[1] ?? ''}`));
      return address.kind === 'xmp' && sameName(pathOf(address).property, property);
    });
  return WRITABLE_FIELDS.flatMap((field) => {
    const items = winningIim(picture, field);
    if (!items || !field.xmp || isNamed(field.xmp)) return [];
    const address = `xmp:${field.xmp}`;
    if (onlyOverXmp && itemsAt(picture, address).length === 0) return [];
    if (formatProblem(field.name, items)) return [{ address, items: [] }];
    const isOneText = field.type === 'text' && field.name !== 'byline';
    const texts = items.map(withoutControls);
    return [{ address, items: isOneText ? [texts.join(SEPARATOR)] : texts }];
  });
}

/** Copies of whole blocks inside other blocks are not edited: one that holds an old value goes. */
function dropEmbeddedCopies(picture: Picture, changes: CopyChange[]): void {
  const gone = changes.flatMap(({ before, after }) =>
    before.filter((item) => !after.includes(item)),
  );
  const holdsOldValue = (data: Buffer) =>
    gone.some((text) => data.includes(text) || data.includes(text, 'latin1'));
  picture.iim.dropEmbedded('exif', holdsOldValue);
  const captions = changes.flatMap(({ before }) => before);
  // Photoshop's own caption is a length byte and at most 255 bytes of text.
  picture.iim.dropEmbedded('caption', (data) => {
    const text = decodeUtf8Or(data.subarray(1, 1 + (data[0] ?? 0)), picture.legacyCharset);
    return captions.some((caption) => isCopyOf([text], [caption], 255));
  });
  picture.iim.dropEmbedded('xmp', () => gone.length > 0);
  for (const block of picture.exif) {
    for (const family of ['IPTC', 'XMP'] as const) {
      const values = block.embedded
        .filter((tag) => tag.family === family)
        .flatMap((tag) => tag.values);
      if (values.some((value) => gone.includes(value))) block.wipe(family);
    }
    const isUnreachable = block.damage && block.writeArgs().length === 0;
    if (isUnreachable && block.segments.some(({ data }) => holdsOldValue(data))) {
      throw new Error(`An old value would stay in the picture. ${block.damage}`);
    }
  }
}

/** A field keeps its whole text in XMP. An IIM address has nowhere else to keep it. */
function cutWarnings(picture: Picture, changes: FieldChange[]): string[] {
  return changes.flatMap(({ field, after }) => {
    if (after === null || fieldNamed(field)) return [];
    const { maxBytes = Infinity } = targetOf(picture, field);
    const isCut = [after].flat().some((item) => Buffer.byteLength(item) > maxBytes);
    return isCut ? [`${field} was cut to its limit of ${maxBytes} bytes.`] : [];
  });
}
