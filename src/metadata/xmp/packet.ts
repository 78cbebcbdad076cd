import { isUtf8 } from 'node:buffer';
import { messageOf } from '../../common/errors';
import type { LegacyCharset } from '../../domain/fields/types';
import type { Segment } from '../../jpeg/segments';
import { decodeXml } from '../charsets';
import { fromExiftoolDate } from '../dates';
import { assignments, type Tag } from '../exiftool/pool';
import { FIELD_PROPERTIES, type Place, type XmpAddress } from '../places';
import { sameItems } from '../values';
import { exiftoolTagOf, shapeOf, usualPrefix } from './namespaces';
import {
  arrayOf,
  isRdf,
  itemsOf,
  languageOf,
  nameOf,
  remove,
  setText,
  textOf,
  type Property,
} from './nodes';
import { hasOnlyPlain, replacePlainText } from './plain-text';
import { xmpSegments, type StoredPacket } from './segments';
import { XmpTree, type PropertyPath } from './tree';

const DEFAULT_LANGUAGE = 'x-default';
const FIELD_PROPERTY_NAMED = new Map(FIELD_PROPERTIES.map((each) => [each.toLowerCase(), each]));

/** The items of one property in each language. */
type Languages = Map<string, string[]>;

/** One XMP packet. ExifTool reads and writes the named fields unless they are plain; `tree` has the rest. */
export class XmpPacket {
  /** Where it was in the file; none for a packet that is new. */
  readonly segments: Segment[];
  readonly usedLegacyCharset: boolean;
  tree: XmpTree;
  damage: string | undefined;
  private asRead: string;
  private readonly stored = new Map<string, Languages>();
  private readonly fields = new Map<string, Languages>();

  constructor(packet: StoredPacket | undefined, legacyCharset: LegacyCharset) {
    this.segments = packet?.segments ?? [];
    this.usedLegacyCharset = packet !== undefined && !isUtf8(packet.main);
    const text = (bytes?: Buffer) => bytes && decodeXml(bytes, legacyCharset);
    if (packet?.extensionIsCut)
      this.damage = 'The XMP is damaged: part of its extension is missing.';
    try {
      this.tree = new XmpTree(text(packet?.main), text(packet?.extension));
    } catch (error) {
      this.tree = new XmpTree();
      this.damage = `The XMP is damaged: ${messageOf(error).split('\n')[0]?.slice(0, 160) ?? ''}`;
    }
    this.asRead = this.tree.toString();
  }

  /** The packet as ExifTool is to see it: whole, in UTF-8 and under the standard signature. */
  normalized(): Segment[] {
    return xmpSegments(this.tree.toString());
  }

  needsExifTool(): boolean {
    return !hasOnlyPlain(this.tree, FIELD_PROPERTIES);
  }

  /** Only the named fields, as ExifTool takes several times as long over an editor's whole history. */
  forReading(): Segment[] {
    return xmpSegments(this.tree.excerpt(FIELD_PROPERTIES).toString());
  }

  /** A field that is not among `tags` comes from the tree. */
  takeTags(tags: readonly Tag[]): void {
    const present = new Set(this.tree.properties().map((each) => nameOf(each).toLowerCase()));
    for (const property of FIELD_PROPERTIES) {
      if (tags.length === 0 && !present.has(property.toLowerCase())) continue;
      const wanted = exiftoolTagOf(property).toLowerCase();
      const languages: Languages = new Map();
      for (const { group, name, values } of tags) {
        const [tag, ...subtags] = name.split('-');
        if (`${group}:${tag ?? ''}`.toLowerCase() !== wanted || values.length === 0) continue;
        // The language comes from the picture, and goes back to ExifTool as part of a tag's name.
        const words = subtags.map((subtag) => subtag.replace(/\W/g, '')).filter(Boolean);
        const language = words.join('-') || DEFAULT_LANGUAGE;
        const isDate = property === 'photoshop:DateCreated';
        if (!languages.has(language))
          languages.set(language, isDate ? values.map(fromExiftoolDate) : values);
      }
      if (languages.size === 0 && present.has(property.toLowerCase())) {
        // ExifTool passes over a property whose RDF it does not expect. That is not an absent field.
        const items = this.treeCopies({ property, fields: [] })[0].get();
        if (items.length > 0) languages.set(DEFAULT_LANGUAGE, items);
      }
      this.stored.set(property, languages);
      this.fields.set(property, new Map(languages));
    }
  }

  /** The default language first, then the others. An absent property has one copy, to write to. */
  copies(address: XmpAddress): [Place, ...Place[]] {
    const path = pathOf(address);
    const property = FIELD_PROPERTY_NAMED.get(path.property.toLowerCase());
    return property && path.fields.length === 0
      ? this.fieldCopies(property)
      : this.treeCopies(path);
  }

  isList(address: XmpAddress): boolean {
    const path = pathOf(address);
    const found = this.tree.find(path).map(arrayOf);
    if (found.length > 0) return found.some((array) => array && !isRdf(array, 'Alt'));
    return path.fields.length === 0 && ['Bag', 'Seq'].includes(shapeOf(path.property));
  }

  /** Call when `strip` takes properties out of `tree`, so that the named fields follow. */
  forgetFields(isStripped: (property: string) => boolean): void {
    for (const property of FIELD_PROPERTIES.filter(isStripped)) {
      this.stored.delete(property);
      this.fields.delete(property);
    }
  }

  /** Gives up a damaged packet. */
  discard(): void {
    this.tree = new XmpTree();
    this.forgetFields(() => true);
    this.damage = undefined;
    this.asRead = '';
  }

  treeChanged(): boolean {
    return this.tree.toString() !== this.asRead;
  }

  /**
   * Takes the edited fields out of `tree`, and gives the arguments with which ExifTool writes them
   * anew. So a field that was repeated, or stored in the wrong shape, leaves nothing behind.
   * Plain text in its usual place is changed in `tree` instead, which spares the call.
   */
  handOverEditedFields(): string[] {
    return [...this.fields].flatMap(([property, languages]) => {
      const isAsStored = ([language, items]: [string, string[]]) =>
        sameItems(items, this.stored.get(property)?.get(language) ?? []);
      if ([...languages].every(isAsStored)) return [];
      const only = languages.size === 1 ? languages.get(DEFAULT_LANGUAGE) : undefined;
      if (only && replacePlainText(this.tree, property, only)) return [];
      this.tree.set({ property, fields: [] }, []);
      const tag = exiftoolTagOf(property);
      return [...languages]
        .filter(([, items]) => items.length > 0)
        .flatMap(([language, items]) =>
          assignments(language === DEFAULT_LANGUAGE ? tag : `${tag}-${language}`, items),
        );
    });
  }

  private fieldCopies(property: string): [Place, ...Place[]] {
    const languages = this.fields.get(property) ?? new Map<string, string[]>();
    this.fields.set(property, languages);
    const inLanguage = (language: string): Place => ({
      get: () => languages.get(language) ?? [],
      set: (items) => void languages.set(language, [...items]),
    });
    const [first = DEFAULT_LANGUAGE, ...others] = [...languages]
      .filter(([, items]) => items.length > 0)
      .map(([language]) => language)
      .sort((a, b) => Number(b === DEFAULT_LANGUAGE) - Number(a === DEFAULT_LANGUAGE));
    return [inLanguage(first), ...others.map(inLanguage)];
  }

  private treeCopies(path: PropertyPath): [Place, ...Place[]] {
    const texts = (items: Property[]) => items.map((item) => textOf(item).trim()).filter(Boolean);
    const found = this.tree.find(path);
    const isDefault = (item: Property) => languageOf(item) === DEFAULT_LANGUAGE;
    const [first, ...others] = (found.length === 1 ? found.flatMap(itemsOf) : [])
      .filter((item) => languageOf(item))
      .sort((a, b) => Number(isDefault(b)) - Number(isDefault(a)))
      .map((item): Place => ({
        get: () => (item.parentNode ? texts([item]) : []),
        set: (items) => {
          if (items.length > 0) setText(item, items.join('; '));
          else remove(item);
          if (found.flatMap(itemsOf).length === 0) found.forEach(remove);
        },
      }));
    const whole: Place = {
      get: () => texts(this.tree.find(path).flatMap(itemsOf)),
      set: (items) => this.tree.set(path, items),
    };
    return first ? [first, ...others] : [whole];
  }
}

export function pathOf({ prefix, path: [name = '', ...fields] }: XmpAddress): PropertyPath {
  return { property: `${usualPrefix(prefix)}:${name}`, fields };
}
