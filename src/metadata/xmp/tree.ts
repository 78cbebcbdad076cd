import { type Element, XMLSerializer } from '@xmldom/xmldom';
import { groupedBy, sameItems, sameName, SEPARATOR } from '../values';
import { NAMESPACES, prefixFor, shapeOf, type Shape } from './namespaces';
import {
  arrayOf,
  childrenOf,
  detach,
  fieldsOf,
  isElement,
  isRdf,
  itemsOf,
  nameOf,
  parentOf,
  type Property,
  RDF,
  setText,
  textOf,
  XML,
} from './nodes';
import { parsePacket } from './parsing';

/** Where a property is: `dc:subject`, then the names of fields within it. */
export interface PropertyPath {
  property: string;
  fields?: string[];
}

export interface Item {
  text: string;
  language?: string;
}

export const DEFAULT_LANGUAGE = 'x-default';

/** An XMP packet as XML. What no edit reaches is written back as it was read. */
export class XmpTree {
  isChanged = false;
  private readonly written = new Set<Property>();
  private byName: Map<string, Property[]> | undefined;

  constructor(private readonly rdf = parsePacket('')) {}

  copy(): XmpTree {
    const root = this.root().cloneNode(true) as Element;
    const copy = new XmpTree(root.getElementsByTagNameNS(RDF, 'RDF')[0] ?? root);
    copy.isChanged = this.isChanged;
    return copy;
  }

  properties(): Property[] {
    return childrenOf(this.rdf).flatMap(fieldsOf);
  }

  find({ property, fields = [] }: PropertyPath): Property[] {
    this.byName ??= groupedBy(this.properties(), (each) => nameOf(each).toLowerCase());
    let found = this.byName.get(property.toLowerCase()) ?? [];
    for (const field of fields) {
      found = found.flatMap(fieldsOf).filter((each) => sameName(each.localName, field));
    }
    return found;
  }

  /** Space around a stored text is layout. Around one that an edit wrote, the next edit needs it. */
  textsOf(property: Property): string[] {
    return itemsOf(property)
      .map((item) => (this.written.has(item) ? textOf(item) : textOf(item).trim()))
      .filter(Boolean);
  }

  /** Keeps the shape that the property has. Makes it, and the structures around it, if missing. */
  set(path: PropertyPath, values: readonly string[]): void {
    const found = this.find(path);
    const [first, ...repeats] = found;
    if (values.length === 0) found.forEach((each) => this.remove(each));
    else if (repeats.length > 0 && path.fields?.length) this.spread(found, values);
    else {
      repeats.forEach((each) => this.remove(each));
      const items = values.map((text) => ({ text }));
      this.fill(first ?? this.create(path, values.length), items);
    }
  }

  /** For one field in several structures: each value that stays, stays in its own. */
  private spread(fields: Property[], values: readonly string[]): void {
    const held = fields.map((field) => this.textsOf(field));
    const isOneForOne = values.length === held.flat().length;
    const waiting = isOneForOne
      ? [...values]
      : values.filter((text) => !held.flat().includes(text));
    const staying = (texts: string[]) => {
      if (isOneForOne) return waiting.splice(0, texts.length);
      return texts.flatMap((text) => (values.includes(text) ? text : waiting.splice(0, 1)));
    };
    const fresh = held.map(staying);
    if (waiting.length > 0)
      throw new Error(`Nothing says which structure is to get "${waiting.join(SEPARATOR)}"`);
    for (const [index, field] of fields.entries()) {
      const texts = fresh[index] ?? [];
      if (sameItems(texts, held[index] ?? [])) continue;
      if (texts.length === 0) this.remove(field);
      else
        this.fill(
          field,
          texts.map((text) => ({ text })),
        );
    }
  }

  /** Writes the property anew, once and in this shape, however it was stored. */
  replace(property: string, shape: Shape, items: readonly Item[]): void {
    const found = this.find({ property });
    const [first] = found;
    if (items.length > 0) {
      const parent = (first && parentOf(first)) ?? this.description();
      const element = this.appendProperty(parent, property, shape);
      if (first && isElement(first)) parent.insertBefore(element, first);
      this.fill(element, items);
    }
    found.forEach((each) => this.remove(each));
  }

  setText(node: Property, text: string): void {
    setText(node, text);
    this.written.add(node);
    this.touch();
  }

  /** With the arrays and structures that it leaves empty. */
  remove(node: Property): void {
    const parent = parentOf(node);
    detach(node);
    this.touch();
    const isEmpty = parent && childrenOf(parent).length + fieldsOf(parent).length === 0;
    if (isEmpty && parent.parentNode !== this.rdf) this.remove(parent);
  }

  /** Takes over a property of another tree. */
  adopt(property: Property): void {
    detach(property);
    if (isElement(property)) this.description().appendChild(property);
    else
      this.append(this.description(), property.namespaceURI, property.name).textContent =
        property.value;
    this.byName = undefined;
  }

  toString(): string {
    // XML readers turn a bare carriage return into a line feed.
    const xml = new XMLSerializer().serializeToString(this.root());
    return xml.replace(/(?<=>)[^<]*\S[^<]*(?=<)/g, (text) => text.replaceAll('\r', '&#13;'));
  }

  private root(): Element {
    return this.rdf.parentElement ?? this.rdf;
  }

  private touch(): void {
    this.isChanged = true;
    this.byName = undefined;
  }

  private fill(property: Property, items: readonly Item[]): void {
    const array = arrayOf(property);
    if (!array) {
      this.setText(property, items.map(({ text }) => text).join(SEPARATOR));
      return;
    }
    if (fieldsOf(array).length > 0) {
      throw new Error(`${nameOf(property)} holds structures: name one of their fields after a "/"`);
    }
    itemsOf(property).forEach(detach);
    for (const { text, language = DEFAULT_LANGUAGE } of items) {
      const item = this.appendRdf(array, 'li');
      if (isRdf(array, 'Alt')) item.setAttributeNS(XML, 'xml:lang', language);
      this.setText(item, text);
    }
  }

  private create({ property, fields = [] }: PropertyPath, valueCount: number): Element {
    const [prefix = ''] = property.split(':');
    const field = fields.at(-1);
    const usual = field ? 'text' : shapeOf(property);
    const shape = usual === 'text' && valueCount > 1 ? 'Bag' : usual;
    if (!field) return this.appendProperty(this.description(), property, shape);
    const structure = this.structure({ property, fields: fields.slice(0, -1) });
    return this.appendProperty(structure, `${prefix}:${field}`, shape);
  }

  /** The element that new fields of the structure at `path` go into. */
  private structure(path: PropertyPath): Element {
    const property = this.find(path).find(isElement) ?? this.create(path, 1);
    const array = arrayOf(property);
    const holder = array ? (childrenOf(array)[0] ?? this.appendRdf(array, 'li')) : property;
    const nested = childrenOf(holder).find((child) => isRdf(child, 'Description'));
    if (nested) return nested;
    // RDF does not allow fields as attributes beside fields as elements.
    for (const field of fieldsOf(holder)) {
      if (isElement(field)) continue;
      this.append(holder, field.namespaceURI, field.name).textContent = field.value;
      detach(field);
    }
    holder.setAttributeNS(RDF, 'rdf:parseType', 'Resource');
    return holder;
  }

  private description(): Element {
    const existing = childrenOf(this.rdf).find((child) => isRdf(child, 'Description'));
    if (existing) return existing;
    const description = this.appendRdf(this.rdf, 'Description');
    description.setAttributeNS(RDF, 'rdf:about', '');
    return description;
  }

  /** Under the prefix that the packet has for the namespace: Exiv2 refuses one that has two. */
  private qualified(usual: string): { namespace: string; prefix: string } {
    const declared = [this.root(), ...this.root().getElementsByTagName('*')]
      .flatMap((element) => [...element.attributes])
      .filter(({ prefix }) => prefix === 'xmlns')
      .map(({ value, localName }) => ({ namespace: value, prefix: localName ?? '' }));
    const own = declared.find(({ namespace, prefix }) => prefixFor(namespace, prefix) === usual);
    if (own) return own;
    const namespace = NAMESPACES.get(usual);
    const isTaken = declared.some(({ prefix }) => prefix === usual);
    if (namespace) return { namespace, prefix: isTaken ? `${usual}1` : usual };
    throw new Error(`the XMP prefix "${usual}" is neither a well-known one nor in this picture`);
  }

  private appendProperty(parent: Element, name: string, shape: Shape): Element {
    const [usual = '', localName = ''] = name.split(':');
    const { namespace, prefix } = this.qualified(usual);
    const element = this.append(parent, namespace, `${prefix}:${localName}`);
    if (shape !== 'text') this.appendRdf(element, shape);
    return element;
  }

  private appendRdf(parent: Element, name: string): Element {
    return this.append(parent, RDF, `${this.rdf.prefix ?? 'rdf'}:${name}`);
  }

  private append(parent: Element, namespace: string | null, name: string): Element {
    const element = parent.ownerDocument?.createElementNS(namespace, name) as Element;
    parent.appendChild(element);
    this.touch();
    return element;
  }
}
