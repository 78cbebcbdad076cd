import { fieldNamed } from '../../domain/fields/fields';
import { formatProblem } from '../../domain/fields/formats';
import type { Edit, FieldChange, Rewrite } from '../../domain/fields/types';
import { decodeUtf8Or, withoutControls } from '../charsets';
import { addressesOf, echoesOf } from '../../domain/fields/places';
import { storeInnerBlocks } from '../read/inner-blocks';
import { addressOf, copiesAt, itemsAt, type Picture } from '../read/picture';
import { WRITABLE_FIELDS } from '../read/reading';
import { targetOf, winningIim } from '../read/target';
import { isCopyOf, sameItems, sameName, SEPARATOR, toValue } from '../values';
import { pathOf } from '../xmp/packet';
import { runFieldEdit, type CopyChange } from './field-edit';
import { cutGrownIim, repairMisreadIim } from './iim-conversion';
import { runStrip } from './strip';

/** Runs the edits on the picture in memory. `aimed` are the tags that may differ in the copy,
 * and `steps` what each edit did to a text. */
export function runEdits(
  picture: Picture,
  edits: readonly Edit[],
): { rewrite: Rewrite; aimed: string[]; steps: FieldChange[] } {
  const aimed = repairMisreadIim(picture);
  const edited = edits.flatMap((edit) => (edit.kind === 'field' ? [edit.field] : []));
  const names = [...new Set([...edited, ...WRITABLE_FIELDS.map(({ name }) => name)])];
  const before = new Map(names.map((name) => [name, statesOf(picture, name)]));
  const copyChanges: (CopyChange & { field: string })[] = [];
  const steps: FieldChange[] = [];
  const strips: FieldChange[] = [];
  const settled = new Set<string>();
  const setInXmp = ({ address, items }: { address: string; items: string[] }) => {
    copiesAt(picture, address)[0]?.[0].set(items);
    aimed.push(address);
  };

  for (const edit of edits) {
    if (edit.kind === 'field') {
      const { field } = edit;
      const textOf = () => toValue(targetOf(picture, field).winner, false) ?? null;
      const was = textOf();
      copyChanges.push(...runFieldEdit(picture, edit).map((change) => ({ field, ...change })));
      if (!targetOf(picture, field).isList) steps.push({ field, before: was, after: textOf() });
      settled.add(field);
      aimed.push(...tagsBehind(field));
      continue;
    }
    // The outdated XMP values that IIM overrules must not come back when IIM goes.
    const overruled = edit.tags.includes('iim') ? iimWins(picture, [...settled], true) : [];
    const removed = runStrip(picture, edit);
    overruled.filter(({ address }) => itemsAt(picture, address).length > 0).forEach(setInXmp);
    if (removed.length > 0)
      strips.push({ field: edit.tags.join(', '), before: removed, after: null });
    for (const tag of edit.tags) settled.add(tag);
    aimed.push(...removed, ...edit.except.filter((name) => fieldNamed(name)).flatMap(tagsBehind));
  }

  const changes = names
    .flatMap((field) => {
      const own = changeOf(picture, field, before.get(field) ?? [], edited.includes(field));
      const inList = copyChanges.find((change) => change.field === field && change.address);
      return (
        own ??
        (inList ? { field, before: inList.before, after: toValue(inList.after, true) ?? null } : [])
      );
    })
    .concat(strips);
  if (changes.length === 0)
    return { rewrite: { changed: false, changes, warnings: [] }, aimed, steps };

  // The digest is about to be made fresh, after which XMP wins every field.
  iimWins(picture, [...settled], false).forEach(setInXmp);
  aimed.push(
    ...cutGrownIim(picture, [...settled]),
    ...copyChanges.flatMap(({ address }) => address ?? []),
  );
  storeInnerBlocks(picture);
  dropOutdatedCopies(picture, copyChanges);
  return {
    rewrite: { changed: true, changes, warnings: cutWarnings(picture, changes) },
    aimed,
    steps,
  };
}

function tagsBehind(name: string): string[] {
  const field = fieldNamed(name);
  if (field) return [...addressesOf(field), ...echoesOf(field)];
  const address = addressOf(name);
  if (address.kind === 'xmp') return [`xmp:${pathOf(address).property}`];
  return [address.kind === 'iim' ? `iim:${address.dataset}` : name];
}

/** The winning value, the same unless it is borrowed, then the value of each copy. */
function statesOf(picture: Picture, name: string): string[][] {
  const { winner, isBorrowed, mainPlaces, repeats, languages, twins, echoes } = targetOf(
    picture,
    name,
  );
  const copies = [...mainPlaces, ...repeats, ...twins, ...echoes, ...languages];
  return [winner, isBorrowed ? [] : winner, ...copies.map((copy) => copy.get())];
}

/** The change to the winning value or, failing that, to the first copy that an edit reached. */
function changeOf(
  picture: Picture,
  name: string,
  before: string[][],
  wasEdited: boolean,
): FieldChange | undefined {
  const after = statesOf(picture, name);
  // A place that edits filled with the value that won anyway is no change.
  const at = before.findIndex(
    (items, index) => (index < 2 || items.length > 0) && !sameItems(items, after[index] ?? []),
  );
  if (at < 0 || (at > 0 && !wasEdited)) return undefined;
  const { isList } = targetOf(picture, name);
  const valueOf = (states: string[][]) => toValue(states[at] ?? [], isList) ?? null;
  return { field: name, before: valueOf(before), after: valueOf(after) };
}

/** What IIM has won, apart from XMP properties that an edit has named itself. */
function iimWins(
  picture: Picture,
  named: string[],
  onlyOverXmp: boolean,
): { address: string; items: string[] }[] {
  if (picture.xmp[0]?.damage || picture.iim.damage || named.includes('xmp')) return [];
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

/** Photoshop's own copies of the EXIF and the caption are not edited: one with an old value goes. */
function dropOutdatedCopies(picture: Picture, changes: CopyChange[]): void {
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
  for (const block of picture.exif.filter(({ damage, wiped }) => damage && !wiped.has('EXIF'))) {
    if (holdsOldValue(block.patched().block.tiff().bytes)) {
      throw new Error(`An old value would stay in the picture. ${block.damage ?? ''}`);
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
