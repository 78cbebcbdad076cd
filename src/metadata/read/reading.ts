import { dimensionFields } from '../../domain/fields/dimensions';
import { fieldNamed, FIELDS, type Field } from '../../domain/fields/fields';
import type { Reading } from '../../domain/fields/types';
import { frameSize } from '../../jpeg/segments';
import { addressesOf } from '../../domain/fields/places';
import { toValue } from '../values';
import { damageTo, itemsAt, type Picture } from './picture';
import { targetOf, type Target } from './target';

export const WRITABLE_FIELDS: readonly Field[] = FIELDS.filter(({ writable }) => writable);

/** Every field that the file can tell, and the addresses asked for. */
export function readingOf(picture: Picture, addresses: readonly string[] = []): Reading {
  const reading: Reading = { metadata: {}, unreadable: {}, warnings: warningsOf(picture) };
  for (const name of [...WRITABLE_FIELDS.map((field) => field.name), ...addresses]) {
    const target = targetOf(picture, name);
    const value = toValue(target.winner, target.isList);
    const mayBeInExif = value === undefined && name !== 'caption' && fieldNamed(name)?.exif;
    const damage = target.damage ?? (mayBeInExif && damageTo(picture, 'exif'));
    if (damage && !isWhole(picture, name, target)) reading.unreadable[name] = damage;
    else if (value !== undefined) reading.metadata[name] = value;
  }
  for (const [name, value] of Object.entries({ ...sizeOf(picture), ...cameraOf(picture) })) {
    const damage = damageTo(picture, 'exif');
    if (value !== undefined) reading.metadata[name] = value;
    else if (damage) reading.unreadable[name] = damage;
  }
  return reading;
}

/** Whether a value found beside damaged metadata can be taken for all of it. */
function isWhole(picture: Picture, name: string, target: Target): boolean {
  const { winner: items, isList, maxBytes = Infinity } = target;
  // What the damage hides would have won.
  if (target.isBorrowed) return false;
  const property = fieldNamed(name)?.xmp;
  if (property && itemsAt(picture, `xmp:${property}`).length > 0) return true;
  if (items.length === 0) return false;
  if (maxBytes === Infinity) return true;
  const listMayBeCut = isList && picture.iim.damage !== undefined;
  const textMayBeCut =
    property !== undefined &&
    maxBytes >= 32 &&
    items.some((item) => Buffer.byteLength(item) === maxBytes);
  return !listMayBeCut && !textMayBeCut;
}

function sizeOf(picture: Picture): Record<string, string | undefined> {
  const size = frameSize(picture.header.segments);
  if (!size) return { width: undefined, height: undefined, megapixels: undefined };
  const onItsSide = Number(itemsAt(picture, 'exif:Orientation')[0]) >= 5;
  return dimensionFields(onItsSide ? { width: size.height, height: size.width } : size);
}

export function cameraOf(picture: Picture): Record<string, string | undefined> {
  const first = (name: string) =>
    FIELDS.filter((field) => field.name === name)
      .flatMap(addressesOf)
      .sort((a, b) => Number(b.startsWith('exif:')) - Number(a.startsWith('exif:')))
      .flatMap((address) => itemsAt(picture, address))[0];
  const inMakerNotes = picture.exif
    .flatMap(({ tags }) => tags)
    .filter(({ name }) => name === 'SerialNumber')
    .flatMap(({ values }) => values)
    .find((serial) => /[1-9]/.test(serial));
  return {
    camera_model: first('camera_model')?.trim(),
    camera_serial: (first('camera_serial') ?? inMakerNotes)?.trim(),
  };
}

function warningsOf(picture: Picture): string[] {
  const { iim, xmp, legacyCharset } = picture;
  const warnings = [
    damageTo(picture, 'iim'),
    damageTo(picture, 'xmp'),
    damageTo(picture, 'exif'),
    iim.blocks.some((block) => block.usedLegacyCharset) &&
      `The IIM is not UTF-8 and declares no other charset, so it was read as ${legacyCharset}. If letters look wrong, change the bundle's legacy_charset.`,
    xmp.some((packet) => packet.usedLegacyCharset) &&
      `The XMP is not UTF-8, so it was read as ${legacyCharset}.`,
  ];
  return [...new Set(warnings.filter((warning) => typeof warning === 'string'))];
}
