import { cutToBytes } from '../charsets';
import type { Tag } from '../exiftool/pool';
import { FIELD_PROPERTIES } from '../places';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import { addressOf, copiesAt, damageTo, type Picture } from '../read/picture';
import { sameItems } from '../values';
import { nameOf, type Property, textOf } from '../xmp/nodes';
import { sameName } from '../xmp/tree';

/** ExifTool puts these back into any EXIF block, as the standard demands them. */
const MANDATORY_EXIF =
  /^([XY]Resolution|ResolutionUnit|YCbCrPositioning|(Exif|Flashpix|Interop)Version|ComponentsConfiguration|GPSVersionID)$/;

/** What differs between the picture as edited and as read back from the written copy. */
export function differences(wanted: Picture, written: Picture, addresses: string[]): string[] {
  const newDamage = (['iim', 'xmp', 'exif'] as const)
    .filter((kind) => damageTo(written, kind) && !damageTo(wanted, kind))
    .map((kind) => kind.toUpperCase());
  const properties = [
    ...FIELD_PROPERTIES.map((property) => `xmp:${property}`),
    ...addresses.filter((address) => addressOf(address).kind === 'xmp'),
  ];
  const found = [
    ...newDamage,
    ...properties.filter(
      (address) => !sameItems(xmpState(wanted, address), xmpState(written, address)),
    ),
    ...lostProperties(wanted, written),
    ...iimDifferences(wanted, written),
    ...exifDifferences(wanted, written),
  ];
  return [...new Set(found)];
}

/** Every value in every packet and language, in an order that does not depend on the file's. */
function xmpState(picture: Picture, address: string): string[] {
  const values = copiesAt(picture, address)
    .flat()
    .map((copy) => copy.get().map((text) => text.trim()))
    .filter((items) => items.length > 0);
  return [...new Set(values.map((items) => JSON.stringify(items)))].sort();
}

function lostProperties(wanted: Picture, written: Picture): string[] {
  const namesIn = ({ xmp }: Picture, filled: boolean) =>
    xmp.flatMap(({ tree }) =>
      tree.properties().filter((each) => !filled || textOf(each).trim() !== ''),
    );
  const kept = new Set(namesIn(written, false).map(identityOf));
  return namesIn(wanted, true)
    .filter((property) => !kept.has(identityOf(property)))
    .map(nameOf)
    .filter((name) => !FIELD_PROPERTIES.some((each) => sameName(each, name)))
    .map((name) => `xmp:${name}`);
}

function identityOf({ namespaceURI, localName }: Property): string {
  return `${namespaceURI ?? ''}${localName ?? ''}`;
}

function iimDifferences(wanted: Picture, written: Picture): string[] {
  const ids = [wanted, written].flatMap(({ iim }) => iim.blocks.flatMap((block) => block.ids()));
  const isStored = (id: string) => {
    const limit = datasetInfo(id)?.maxBytes ?? Infinity;
    // Nothing is left of a value whose first character is already past the limit.
    const survives = (text: string) => cutToBytes(text, limit).trim() !== '';
    const whole = wanted.iim.blocks[0].get(id).filter(survives);
    const found = written.iim.blocks[0].get(id).filter(survives);
    const matches = (text: string, index: number) =>
      [text, cutToBytes(text, limit)].some((form) => form.trim() === found[index]);
    return whole.length === found.length && whole.every(matches);
  };
  return wanted.iim.damage ? [] : ids.filter((id) => !isStored(id)).map((id) => `iim:${id}`);
}

function exifDifferences(wanted: Picture, written: Picture): string[] {
  const writtenTags = written.exif.flatMap(({ tags }) => tags);
  const wantedTags = wanted.exif.flatMap(({ tags }) => tags);
  return wanted.exif
    .flatMap((block) => block.edited())
    .filter(({ family, name, values: [value] }) => {
      const isSame = (tag: Tag) => tag.family === family && sameName(tag.name, name);
      const found = writtenTags.filter(isSame).flatMap(({ values }) => values);
      if (family === 'MakerNotes') return found.some((text) => /[1-9]/.test(text));
      if (value !== undefined) return !found.some((text) => sameExifValue(text, value));
      const spared = wantedTags.filter(isSame).flatMap(({ values }) => values);
      return found.length > spared.length && !MANDATORY_EXIF.test(name);
    })
    .map(({ name }) => `exif:${name}`);
}

/** EXIF drops trailing spaces, and stores numbers as numbers. */
function sameExifValue(a: string, b: string): boolean {
  return a.trim() === b.trim() || Math.abs(Number(a) - Number(b)) < 1e-6;
}
