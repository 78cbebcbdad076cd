import { parseSelector, type TagSelector } from '../../domain/fields/addresses';
import { fieldNamed } from '../../domain/fields/fields';
import type { StripEdit } from '../../domain/fields/types';
import type { Tag } from '../exiftool/pool';
import { addressesOf, echoesOf } from '../../domain/fields/places';
import { copiesAt, damageTo, iimBlocksOf, packetsOf, type Picture } from '../read/picture';
import { targetOf } from '../read/target';
import { isCopyOf, sameName } from '../values';
import { usualPrefix } from '../xmp/namespaces';
import { fieldsOf, nameOf, type Property } from '../xmp/nodes';
import { pathOf, XmpPacket } from '../xmp/packet';
import type { XmpTree } from '../xmp/tree';
import { editNameLists } from './name-lists';

/** Without these the picture is shown on its side, in other colours or without its gain map. */
const KEPT_IN_EXIF = ['Orientation', 'ColorSpace', 'InteropIndex', 'Gamma'];
const KEPT_IN_XMP =
  /^(tiff:Orientation$|photoshop:ICCProfile$|hdrgm:|Container:|G?Camera:(MotionPhoto|MicroVideo))/;
const XMP_GPS = /:GPS|^drone-dji:.*(Latitude|Longitude|Altitude)/i;
const SERIAL = /Serial(Number|No)?$/i;

interface Selection {
  chosen: TagSelector[];
  spared: TagSelector[];
}

/** Removes the tags, and returns the addresses of those that were there. */
export function runStrip(picture: Picture, { tags, except }: StripEdit): string[] {
  const selection = { chosen: tags.flatMap(selectorsOf), spared: except.flatMap(selectorsOf) };
  for (const kind of ['iim', 'xmp', 'exif'] as const) {
    const damage = damageTo(picture, kind);
    if (
      damage &&
      !hasGroup(selection.chosen, kind) &&
      selection.chosen.some((each) => reaches(each, kind))
    ) {
      throw new Error(`Not every tag to strip can be found. ${damage}`);
    }
  }
  const inCopies = tags
    .filter((tag) => fieldNamed(tag)?.writable && !except.includes(tag))
    .flatMap((name) => stripFurtherCopies(picture, name, except));
  picture.iim.dropEmbedded('exif', () => selection.chosen.some((each) => reaches(each, 'exif')));
  const spared = except
    .filter((name) => fieldNamed(name)?.writable)
    .map((name) => ({ name, ...targetOf(picture, name) }));
  const removed = [stripIim, stripXmp, stripExif].flatMap((strip) => strip(picture, selection));
  // A field that is to stay moves out of a block that went with the EXIF.
  for (const { name, winner, mainPlaces } of spared) {
    if (targetOf(picture, name).winner.length < winner.length)
      mainPlaces.forEach((place) => place.set(winner));
  }
  return [...new Set([...removed, ...inCopies])];
}

/** From the comments and other programs' lists that repeat the field. */
function stripFurtherCopies(picture: Picture, field: string, except: string[]): string[] {
  const old = targetOf(picture, field).winner;
  const spares = (address: string) =>
    except.some((each) => address.toLowerCase().startsWith(each.replace(/\*$/, '').toLowerCase()));
  const echoes = echoesOf({ name: field }).filter((address) => {
    const copies = spares(address) ? [] : copiesAt(picture, address).flat();
    const repeating = copies.filter((copy) => isCopyOf(copy.get(), old));
    for (const copy of repeating) copy.set([]);
    return repeating.length > 0;
  });
  const lists = editNameLists(picture, {
    field,
    old,
    rename: () => undefined,
    reachesUnlisted: true,
    spares,
  });
  return [...echoes, ...lists.map(({ address }) => address)];
}

function selectorsOf(text: string): TagSelector[] {
  const field = fieldNamed(text);
  if (field) return addressesOf(field).flatMap(selectorsOf);
  const selector = parseSelector(text);
  if ('problem' in selector) throw new Error(selector.problem);
  return [selector];
}

function hasGroup(selectors: TagSelector[], group: string): boolean {
  return selectors.some((selector) => selector.kind === 'group' && selector.group === group);
}

function reaches(selector: TagSelector, kind: 'iim' | 'xmp' | 'exif'): boolean {
  if (selector.kind !== 'group') return selector.kind.startsWith(kind);
  return (
    selector.group === kind ||
    (kind !== 'iim' && ['gps', 'serial_numbers'].includes(selector.group))
  );
}

function stripIim(picture: Picture, { chosen, spared }: Selection): string[] {
  const { iim } = picture;
  const covers = (selector: TagSelector, id: string) => {
    if (selector.kind === 'iim') return selector.dataset === id;
    if (selector.kind !== 'iim-range') return hasGroup([selector], 'iim');
    const [record, dataset = 0] = id.split(':').map(Number);
    return record === selector.record && dataset >= selector.first && dataset <= selector.last;
  };
  const removed = iim.damage && hasGroup(chosen, 'iim') ? ['iim'] : [];
  if (removed.length > 0) iim.damage = undefined;
  for (const block of iimBlocksOf(picture)) {
    for (const id of block.ids()) {
      if (!chosen.some((each) => covers(each, id)) || spared.some((each) => covers(each, id)))
        continue;
      block.set(id, []);
      removed.push(`iim:${id}`);
    }
  }
  return removed;
}

function stripXmp(picture: Picture, { chosen, spared }: Selection): string[] {
  // A path is the names from a property down to a field: ["Iptc4xmpExt:LocationShown", "exif:GPSLatitude"].
  const covers = (selector: TagSelector, path: string[]) => {
    const [property = '', ...fields] = path;
    if (selector.kind === 'xmp-namespace')
      return sameName(property.split(':')[0] ?? '', usualPrefix(selector.prefix));
    if (selector.kind === 'xmp') {
      const wanted = pathOf(selector);
      const inField = (name: string, depth: number) =>
        sameName(fields[depth]?.split(':')[1] ?? '', name);
      return sameName(property, wanted.property) && wanted.fields.every(inField);
    }
    if (hasGroup([selector], 'gps')) return path.some((name) => XMP_GPS.test(name));
    if (hasGroup([selector], 'serial_numbers')) return path.some((name) => SERIAL.test(name));
    return hasGroup([selector], 'xmp');
  };
  const goes = (path: string[]) =>
    !KEPT_IN_XMP.test(path[0] ?? '') &&
    chosen.some((each) => covers(each, path)) &&
    !spared.some((each) => covers(each, path));
  /** Removes what goes, and a structure only when nothing in it is left. */
  const prune = (tree: XmpTree, node: Property, path: string[]): string[] => {
    const inner = fieldsOf(node).flatMap((field) => prune(tree, field, [...path, nameOf(field)]));
    if (!goes(path) || fieldsOf(node).length > 0) return inner;
    tree.remove(node);
    return [`xmp:${path.map((name, depth) => (depth ? name.split(':')[1] : name)).join('/')}`];
  };
  return packetsOf(picture).flatMap((packet) => {
    const { tree, damage } = packet;
    const wasGivenUp = tree.isChanged && packet.isGone() && !picture.xmp.includes(packet);
    // Nobody can tell what it holds, so it must not go out.
    const hasUnknown =
      (wasGivenUp || packet.hasOrphans) && chosen.some((each) => reaches(each, 'xmp'));
    tree.isChanged ||= hasUnknown;
    const removed = tree.properties().flatMap((each) => prune(tree, each, [nameOf(each)]));
    if (hasUnknown) removed.push('unreadable XMP');
    if (!hasGroup(chosen, 'xmp')) return removed;
    if (damage ?? (removed.length > 0 && tree.properties().length === 0)) packet.discard();
    return damage ? ['xmp'] : removed;
  });
}

function stripExif(picture: Picture, { chosen, spared }: Selection): string[] {
  const covers = (selector: TagSelector, { name, group }: Tag) => {
    if (selector.kind === 'exif') return sameName(name, selector.tag);
    if (hasGroup([selector], 'gps')) return group === 'GPS';
    if (hasGroup([selector], 'serial_numbers')) return SERIAL.test(name);
    return hasGroup([selector], 'exif');
  };
  const isWiped = hasGroup(chosen, 'exif');
  const isLostAnyway = ({ family, group }: Tag) => family === 'MakerNotes' || group === 'IFD1';
  const lost = isWiped ? picture.inner.filter(({ isInExif }) => isInExif) : [];
  picture.inner = picture.inner.filter((inner) => !lost.includes(inner));
  const lostKinds = lost.map(({ block }) => (block instanceof XmpPacket ? 'xmp' : 'iim'));
  const removed = picture.exif.flatMap((block) => {
    const going = block.tags.filter(
      (tag) =>
        !(KEPT_IN_EXIF.includes(tag.name) && tag.group !== 'IFD1') &&
        chosen.some((each) => covers(each, tag)) &&
        !(spared.some((each) => covers(each, tag)) && !(isWiped && isLostAnyway(tag))),
    );
    for (const tag of going) tag.values = [];
    if (isWiped && (going.length + lost.length > 0 || block.damage)) block.wiped.add('EXIF');
    else if (hasGroup(chosen, 'gps') && going.some(({ group }) => group === 'GPS'))
      block.wiped.add('GPS');
    return going.map(({ name }) => `exif:${name}`);
  });
  return [...removed, ...lostKinds];
}
