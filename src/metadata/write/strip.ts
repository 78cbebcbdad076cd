import { parseSelector, type TagSelector } from '../../domain/fields/addresses';
import { fieldNamed } from '../../domain/fields/fields';
import type { StripEdit } from '../../domain/fields/types';
import type { Tag } from '../exiftool/pool';
import { addressesOf } from '../places';
import { damageTo, type Picture } from '../read/picture';
import { targetOf } from '../read/target';
import { isCopyOf } from '../values';
import { usualPrefix } from '../xmp/namespaces';
import { fieldsOf, nameOf, remove, type Property } from '../xmp/nodes';
import { pathOf } from '../xmp/packet';
import { sameName } from '../xmp/tree';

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
  for (const name of tags.filter((tag) => fieldNamed(tag)?.writable && !except.includes(tag))) {
    const { echoes, winner } = targetOf(picture, name);
    for (const echo of echoes) if (isCopyOf(echo.get(), winner)) echo.set([]);
  }
  for (const kind of ['exif', 'xmp'] as const) {
    picture.iim.dropEmbedded(kind, () => selection.chosen.some((each) => reaches(each, kind)));
  }
  const removed = [stripIim, stripXmp, stripExif].flatMap((strip) => strip(picture, selection));
  return [...new Set(removed)];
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

function stripIim({ iim }: Picture, { chosen, spared }: Selection): string[] {
  const covers = (selector: TagSelector, id: string) => {
    if (selector.kind === 'iim') return selector.dataset === id;
    if (selector.kind !== 'iim-range') return hasGroup([selector], 'iim');
    const [record, dataset = 0] = id.split(':').map(Number);
    return record === selector.record && dataset >= selector.first && dataset <= selector.last;
  };
  const removed = iim.damage && hasGroup(chosen, 'iim') ? ['iim'] : [];
  if (removed.length > 0) iim.damage = undefined;
  for (const block of iim.blocks) {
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
  const prune = (node: Property, path: string[]): string[] => {
    const inner = fieldsOf(node).flatMap((field) => prune(field, [...path, nameOf(field)]));
    if (!goes(path) || fieldsOf(node).length > 0) return inner;
    remove(node);
    return [`xmp:${path.map((name, depth) => (depth ? name.split(':')[1] : name)).join('/')}`];
  };
  return picture.xmp.flatMap((packet) => {
    if (packet.damage && hasGroup(chosen, 'xmp')) {
      packet.discard();
      return ['xmp'];
    }
    packet.forgetFields((property) => goes([property]));
    return packet.tree.properties().flatMap((property) => prune(property, [nameOf(property)]));
  });
}

function stripExif(picture: Picture, { chosen, spared }: Selection): string[] {
  const covers = (selector: TagSelector, { name, group }: Tag) => {
    if (selector.kind === 'exif') return sameName(name, selector.tag);
    if (hasGroup([selector], 'gps')) return group === 'GPS';
    if (hasGroup([selector], 'serial_numbers')) return SERIAL.test(name);
    return hasGroup([selector], 'exif');
  };
  return picture.exif.flatMap((block) => {
    const going = block.tags.filter(
      (tag) =>
        !(KEPT_IN_EXIF.includes(tag.name) && tag.group !== 'IFD1') &&
        chosen.some((each) => covers(each, tag)) &&
        !spared.some((each) => covers(each, tag)),
    );
    for (const tag of going) tag.values = [];
    if (hasGroup(chosen, 'exif') && (going.length > 0 || block.damage)) block.wipe('EXIF');
    else if (hasGroup(chosen, 'gps') && going.some(({ group }) => group === 'GPS'))
      block.wipe('GPS');
    for (const [kind, family] of [
      ['iim', 'IPTC'],
      ['xmp', 'XMP'],
    ] as const) {
      const isEmbedded = block.embedded.some((tag) => tag.family === family);
      if (isEmbedded && chosen.some((each) => reaches(each, kind))) block.wipe(family);
    }
    return going.map(({ name }) => `exif:${name}`);
  });
}
