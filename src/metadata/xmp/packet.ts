import { isUtf8 } from 'node:buffer';
import { messageOf } from '../../common/errors';
import type { LegacyCharset } from '../../domain/fields/types';
import type { Segment } from '../../jpeg/segments';
import { decodeXml } from '../charsets';
import { FIELD_PROPERTIES, type Place, type XmpAddress } from '../../domain/fields/places';
import { groupedBy, SEPARATOR } from '../values';
import { shapeOf, usualPrefix, type Shape } from './namespaces';
import {
  arrayOf,
  childrenOf,
  contentOf,
  isRdf,
  itemsOf,
  languageOf,
  nameOf,
  type Property,
} from './nodes';
import { parsePacket } from './parsing';
import { guidFor, MAX_MAIN_BYTES, xmpSegments, type StoredPacket } from './segments';
import { DEFAULT_LANGUAGE, XmpTree, type PropertyPath } from './tree';

const EXTENSION_POINTER = { property: 'xmpNote:HasExtendedXMP' };

const isAlternative = (property: Property) => arrayOf(property)?.localName === 'Alt';

/** One XMP packet, with its extension. */
export class XmpPacket {
  /** Where it was in the file; none for a packet that is new, or inside another block. */
  readonly segments: Segment[];
  readonly usedLegacyCharset: boolean;
  readonly hasOrphans: boolean;
  tree = new XmpTree();
  damage: string | undefined;
  private isInFile: boolean;

  constructor(packet: StoredPacket | undefined, legacyCharset: LegacyCharset) {
    this.segments = packet?.segments ?? [];
    this.usedLegacyCharset = packet !== undefined && !isUtf8(packet.main);
    this.hasOrphans = packet?.hasOrphans ?? false;
    this.isInFile = Boolean(packet?.main.length);
    if (!packet) return;
    if (packet.extensionIsCut)
      this.damage = 'The XMP is damaged: part of its extension is missing.';
    try {
      const rdf = parsePacket(decodeXml(packet.main, legacyCharset));
      const extension = packet.extension && parsePacket(decodeXml(packet.extension, legacyCharset));
      for (const node of extension ? childrenOf(extension) : []) rdf.appendChild(node);
      this.tree = new XmpTree(rdf);
      this.tree.set(EXTENSION_POINTER, []);
      this.tree.isChanged = false;
    } catch (error) {
      this.damage = `The XMP is damaged: ${
        messageOf(error)
          .replace(/^Reporting.*Error: /s, '')
          .split('\n')[0]
          ?.slice(0, 160) ?? ''
      }`;
    }
  }

  copy(): XmpPacket {
    return Object.assign(new XmpPacket(undefined, 'cp1252'), this, { tree: this.tree.copy() });
  }

  /** Gives up the whole packet, damaged or not. */
  discard(): void {
    this.tree = new XmpTree();
    this.tree.isChanged = true;
    this.damage = undefined;
    this.isInFile = false;
  }

  /** A packet that an edit has emptied still says who wrote it, and about what. */
  isGone(): boolean {
    return !this.isInFile && this.tree.properties().length === 0;
  }

  /** The default language first, then the others. An absent property has one copy, to write to. */
  copies(address: XmpAddress): [Place, ...Place[]] {
    const path = pathOf(address);
    const { tree } = this;
    const isProperty = address.path.length === 1;
    const standard = isProperty ? FIELD_PROPERTIES.get(path.property.toLowerCase()) : undefined;
    const shape = standard && shapeOf(standard);
    if (standard && (shape === 'Bag' || shape === 'Seq')) {
      // A list that is there twice counts with the items of both.
      const get = () =>
        tree
          .find(path)
          .map((each) => tree.textsOf(each))
          .reduce((all, items) => [...all, ...items.filter((item) => !all.includes(item))], []);
      return [
        {
          get,
          set: (items) =>
            tree.replace(
              standard,
              shape,
              items.map((text) => ({ text })),
            ),
        },
      ];
    }
    if (standard && shape) return this.versions(standard, shape);
    const [first] = tree.find(path);
    if (first && isProperty && isAlternative(first) && itemsOf(first).every(languageOf)) {
      return this.versions(nameOf(first), 'Alt');
    }
    const get = () => tree.find(path).flatMap((each) => tree.textsOf(each));
    const isOneText = first ? isAlternative(first) : shapeOf(path.property) === 'Alt';
    const set: Place['set'] = (items) =>
      tree.set(path, isOneText && items.length > 1 ? [items.join(SEPARATOR)] : items);
    return [{ get, set }];
  }

  isList(address: XmpAddress): boolean {
    const path = pathOf(address);
    const found = this.tree.find(path).map(arrayOf);
    if (found.length > 0) return found.some((array) => array && !isRdf(array, 'Alt'));
    return address.path.length === 1 && ['Bag', 'Seq'].includes(shapeOf(path.property));
  }

  /** What does not fit into one segment goes into the extension, which few programs read. */
  toSegments(): Segment[] {
    if (this.isGone()) return [];
    const whole = this.tree.toString();
    if (Buffer.byteLength(whole) <= MAX_MAIN_BYTES) return xmpSegments(whole);

    const [main, extension] = [this.tree.copy(), new XmpTree()];
    // The longest go first, but fields only where they must.
    const waiting = main
      .properties()
      .map((property) => {
        const size = Buffer.byteLength(JSON.stringify(contentOf(property)));
        const isTooLong = Buffer.byteLength(main.textsOf(property).join()) > MAX_MAIN_BYTES;
        const stays = FIELD_PROPERTIES.has(nameOf(property).toLowerCase()) && !isTooLong;
        return { property, size, stays };
      })
      .sort((a, b) => Number(a.stays) - Number(b.stays) || b.size - a.size);
    for (let count = 1; waiting.length > 0; count *= 2) {
      for (const { property } of waiting.splice(0, Math.ceil(count / 8))) extension.adopt(property);
      main.set(EXTENSION_POINTER, [guidFor(extension.toString())]);
      if (Buffer.byteLength(main.toString()) <= MAX_MAIN_BYTES) {
        return xmpSegments(main.toString(), extension.toString());
      }
    }
    throw new Error('The XMP has too much outside its properties to fit into a segment');
  }

  /** A text in each of its languages, and in each place where it is repeated. */
  private versions(property: string, shape: Shape): [Place, ...Place[]] {
    const versions = this.tree
      .find({ property })
      .flatMap((each) => (isAlternative(each) ? itemsOf(each) : [each]))
      .map((node) => ({
        language: languageOf(node) ?? DEFAULT_LANGUAGE,
        items: this.tree.textsOf(node),
      }))
      .filter(({ items }) => items.length > 0)
      .sort(
        (a, b) => Number(b.language === DEFAULT_LANGUAGE) - Number(a.language === DEFAULT_LANGUAGE),
      );
    const write = () => {
      const left = versions
        .filter(({ items }) => items.length > 0)
        .map(({ language, items }) => ({ language, text: items.join(SEPARATOR) }));
      // Many readers look for no other language than the default.
      const all = left
        .slice(0, 1)
        .flatMap((first) => [{ ...first, language: DEFAULT_LANGUAGE }, ...left]);
      const distinct = [...groupedBy(all, ({ language }) => language).values()].flatMap((each) =>
        each.slice(0, 1),
      );
      this.tree.replace(property, shape, shape === 'Alt' ? distinct : distinct.slice(0, 1));
    };
    const placeOf = (version: { items: string[] }): Place => ({
      get: () => version.items,
      set: (items) => {
        version.items = [...items];
        write();
      },
    });
    const first = versions.at(0) ?? { language: DEFAULT_LANGUAGE, items: [] };
    versions[0] = first;
    return [placeOf(first), ...versions.slice(1).map(placeOf)];
  }
}

export function pathOf({
  prefix,
  path: [name = '', ...fields],
}: XmpAddress): Required<PropertyPath> {
  return { property: `${usualPrefix(prefix)}:${name}`, fields };
}
