import { parseAddress } from '../../domain/fields/addresses';
import { declaredCharset } from '../charsets';
import type { Tag } from '../exiftool/pool';
import type { Dataset, IimBlock } from '../iim/block';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import { iimBlocksOf, packetsOf, type Picture } from './picture';
import type { InspectedTag } from '../../domain/fields/types';
import { groupedBy, toValue } from '../values';
import {
  arrayOf,
  fieldsOf,
  isRdf,
  itemsOf,
  languageOf,
  nameOf,
  type Property,
  textOf,
} from '../xmp/nodes';

const EXIFTOOL_BINARY = /^\(Binary data (\d+) bytes/;
/** XMP carries thumbnails and depth maps as base64. */
const BASE64 = /^[A-Za-z0-9+/\r\n]{1000,}={0,2}$/;

const binary = (bytes: number | string) => `(binary, ${bytes} bytes)`;

/** IIM, XMP and EXIF with the values that a rule sees, then whatever else ExifTool has `listed`. */
export function tagsOf(picture: Picture, listed: readonly Tag[]): InspectedTag[] {
  return [
    ...iimBlocksOf(picture).flatMap(iimTags),
    ...packetsOf(picture).flatMap(({ tree }) => xmpTags(tree.properties())),
    ...exifTags(picture, listed),
    ...listed
      .filter(({ family, name }) => !['EXIF', 'ExifTool'].includes(family) && !/_0x/.test(name))
      .map((tag) => listedTag(tag, tag.name)),
  ];
}

function addressOrNull(text: string): string | null {
  return 'problem' in parseAddress(text) ? null : text;
}

function iimTags(block: IimBlock): InspectedTag[] {
  return [...groupedBy(block.asRead, ({ id }) => id)].map(([id, datasets]) => {
    const info = datasetInfo(id);
    return {
      group: 'IIM',
      name: info?.names[0] ?? `Dataset ${id}`,
      address: addressOrNull(`iim:${id}`),
      value: toValue(datasets.map(shown), info?.kind === 'list' || datasets.length > 1) ?? '',
    };
  });
}

function shown({ id, bytes, text }: Dataset): string {
  if (text !== undefined) return text.trim();
  if (datasetInfo(id)?.kind === 'number' && bytes.length === 2) return String(bytes.readUInt16BE());
  return (id === '1:90' ? declaredCharset(bytes) : undefined) ?? binary(bytes.length);
}

/** A structure is listed field by field, and a text in several languages once for each. */
function xmpTags(properties: readonly Property[], parent?: string): InspectedTag[] {
  const pathTo = (each: Property) => (parent ? `${parent}/${each.localName ?? ''}` : nameOf(each));
  return [...groupedBy(properties, pathTo)].flatMap(([path, found]) => {
    const fields = found.flatMap(fieldsOf);
    if (fields.length > 0) return xmpTags(fields, path);
    const tag = (name: string, items: Property[], isList: boolean): InspectedTag => {
      const texts = items
        .map((item) => textOf(item).trim())
        .map((text) => (BASE64.test(text) ? binary(Buffer.from(text, 'base64').length) : text));
      const value = toValue(texts, isList || texts.length > 1) ?? '';
      return { group: 'XMP', name, address: addressOrNull(`xmp:${path}`), value };
    };
    const isList = found.map(arrayOf).some((array) => array && !isRdf(array, 'Alt'));
    const inLanguages = groupedBy(
      found.flatMap(itemsOf),
      (item) => languageOf(item) ?? 'x-default',
    );
    if (inLanguages.size === 0) return [tag(path, [], isList)];
    return [...inLanguages].map(([language, items]) =>
      tag(language === 'x-default' ? path : `${path} [${language}]`, items, isList),
    );
  });
}

function exifTags(picture: Picture, listed: readonly Tag[]): InspectedTag[] {
  const isExif = ({ family }: Tag) => family === 'EXIF';
  const keyOf = ({ group, name }: Tag) => `${group}:${name}`;
  const nameIn = ({ group, name }: Tag) => (group === 'IFD1' ? `${name} (thumbnail)` : name);
  const read = picture.exif.flatMap(({ tags }) => tags.filter(isExif));
  const readKeys = new Set(read.map(keyOf));
  const ofMainPicture = new Set(
    read.filter(({ group }) => group !== 'IFD1').map(({ name }) => name),
  );
  const binaries = new Map(
    listed
      .filter(({ values }) => EXIFTOOL_BINARY.test(values.join()))
      .map((tag) => [keyOf(tag), tag]),
  );
  return [
    ...read.map((tag) => ({
      ...listedTag(binaries.get(keyOf(tag)) ?? tag, nameIn(tag)),
      address:
        tag.group === 'IFD1' && ofMainPicture.has(tag.name)
          ? null
          : addressOrNull(`exif:${tag.name}`),
    })),
    ...listed
      .filter((tag) => isExif(tag) && !readKeys.has(keyOf(tag)))
      .map((tag) => listedTag(tag, tag.name)),
  ];
}

function listedTag({ family, values }: Tag, name: string): InspectedTag {
  const texts = values.map((text) => {
    const size = EXIFTOOL_BINARY.exec(text)?.[1];
    if (size !== undefined) return binary(size);
    // ExifTool prints a resource that it cannot decode as it is, less its NULs.
    return family === 'Photoshop' && /[^\P{Cc}\t\r\n]/u.test(text) ? '(binary)' : text;
  });
  return { group: family, name, address: null, value: toValue(texts, texts.length > 1) ?? '' };
}
