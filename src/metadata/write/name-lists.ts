import { NAME_LISTS, type Rename } from '../../domain/fields/name-lists';
import { canonical } from '../../domain/rules/text';
import { addressOf, copiesAt, packetsOf, type Picture } from '../read/picture';
import { targetOf } from '../read/target';
import { sameItems, sameName } from '../values';
import { fieldsOf, leavesOf, parentOf, textOf, type Property } from '../xmp/nodes';
import { pathOf } from '../xmp/packet';

const HOLDS_NAMES = ['keywords', 'persons_shown', 'personality'];

export interface NameEdit {
  field: string;
  /** The field's items before the edit, in all of its copies. */
  old: readonly string[];
  rename: Rename;
  /** True when the edit also runs on names that only the field's own further lists have. */
  reachesUnlisted: boolean;
  spares?: (address: string) => boolean;
}

export interface ListChange {
  address: string;
  before: string[];
  after: string[];
}

/** Carries the removal or renaming of keywords or people into every other list that holds them. */
export function editNameLists(picture: Picture, edit: NameEdit): ListChange[] {
  if (!HOLDS_NAMES.includes(edit.field)) return [];
  const listed = new Set(edit.old.map(canonical));
  return Object.entries(NAME_LISTS).flatMap(([field, lists]) => {
    const reachesAll = edit.reachesUnlisted && field === edit.field;
    // A person who is still shown keeps her face when her keyword goes, and the other way round.
    const staying = new Set(
      field === edit.field ? [] : targetOf(picture, field).winner.map(canonical),
    );
    const isMeant = (name: string) => reachesAll || (listed.has(name) && !staying.has(name));
    const rename: Rename = (name) => (isMeant(canonical(name)) ? edit.rename(name) : name);
    return Object.entries(lists).flatMap(([address, format]) => {
      if (edit.spares?.(address)) return [];
      const change: ListChange = { address, before: [], after: [] };
      editEntries(picture, address, (entry) => {
        const fresh = format(entry, rename, edit.old) || undefined;
        change.before.push(entry);
        if (fresh) change.after.push(fresh);
        return fresh;
      });
      return sameItems(change.before, change.after) ? [] : change;
    });
  });
}

function editEntries(picture: Picture, text: string, edit: Rename): void {
  const address = addressOf(text);
  if (address.kind !== 'xmp') {
    for (const [copy] of copiesAt(picture, text)) {
      const fresh = copy.get().flatMap((entry) => edit(entry) ?? []);
      if (!sameItems(fresh, copy.get())) copy.set(fresh);
    }
    return;
  }
  const {
    property,
    fields: [field],
  } = pathOf(address);
  for (const { tree } of packetsOf(picture)) {
    for (const { name, node } of tree.find({ property }).flatMap(leavesOf)) {
      const entry = textOf(node).trim();
      const fresh =
        entry && (!field || (sameName(name, field) && !isOtherRegion(node))) ? edit(entry) : entry;
      if (fresh === undefined) tree.remove(node);
      else if (fresh !== entry) tree.setText(node, fresh);
    }
  }
}

/** A pet, a point of focus or a bar code. */
function isOtherRegion(name: Property): boolean {
  const region = parentOf(name);
  const type = region && fieldsOf(region).find(({ localName }) => localName === 'Type');
  return type ? textOf(type).trim() !== 'Face' : false;
}
