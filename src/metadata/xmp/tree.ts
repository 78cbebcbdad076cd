import { type Document, type Element, XMLSerializer } from '@xmldom/xmldom';
import { namespaceOf, shapeOf } from './namespaces';
import {
  arrayOf,
  childrenOf,
  fieldsOf,
  isElement,
  isRdf,
  itemsOf,
  nameOf,
  type Property,
  RDF,
  remove,
  setText,
  XML,
} from './nodes';
import { parsePacket } from './parsing';
import { packetOf } from './segments';

/** Where a property is: `dc:subject`, then the names of fields within it. */
export interface PropertyPath {
  property: string;
  fields: string[];
}

/**
 * An XMP packet as XML. ExifTool reads a broken packet as an empty one, renames properties, and can
 * neither write nor remove one that it does not know, so tag addresses and `strip` work here.
 */
export class XmpTree {
  private readonly document: Document;
  private readonly rdf: Element;

  /** Throws if the XML is not well formed. */
  constructor(main = packetOf(''), extension?: string) {
    ({ document: this.document, rdf: this.rdf } = parsePacket(main));
    for (const node of extension === undefined ? [] : childrenOf(parsePacket(extension).rdf)) {
      this.rdf.appendChild(this.document.importNode(node, true));
    }
    this.find({ property: 'xmpNote:HasExtendedXMP', fields: [] }).forEach(remove);
  }

  properties(): Property[] {
    return childrenOf(this.rdf).flatMap(fieldsOf);
  }

  find({ property, fields }: PropertyPath): Property[] {
    let found = this.properties().filter((each) => sameName(nameOf(each), property));
    for (const field of fields) {
      found = found.flatMap(fieldsOf).filter((each) => sameName(each.localName, field));
    }
    return found;
  }

  /** A packet of only these properties. */
  excerpt(names: readonly string[]): XmpTree {
    const excerpt = new XmpTree();
    const wanted = new Set(names.map((name) => name.toLowerCase()));
    for (const property of this.properties()) {
      if (!wanted.has(nameOf(property).toLowerCase())) continue;
      const description = excerpt.description();
      if (isElement(property)) description.appendChild(excerpt.document.importNode(property, true));
      else
        excerpt.append(description, property.namespaceURI, property.name).textContent =
          property.value;
    }
    return excerpt;
  }

  /** Makes the property, and the structures on the way to it, where they are missing. */
  set(path: PropertyPath, values: readonly string[]): void {
    const found = this.find(path);
    const [first, ...repeats] = found;
    if (values.length === 0) found.forEach(remove);
    else if (found.length === values.length && !found.some(arrayOf)) {
      found.forEach((property, index) => setText(property, values[index] ?? ''));
    } else {
      repeats.forEach(remove);
      this.fill(first ?? this.create(path, values.length), values, path);
    }
  }

  toString(): string {
    // XML readers turn a bare carriage return into a line feed.
    const xml = new XMLSerializer().serializeToString(this.document.documentElement ?? this.rdf);
    return xml.replace(/(?<=>)[^<]*\S[^<]*(?=<)/g, (text) => text.replaceAll('\r', '&#13;'));
  }

  private fill(property: Property, values: readonly string[], path: PropertyPath): void {
    const array = arrayOf(property);
    if (!array) {
      setText(property, values.join('; '));
      return;
    }
    if (fieldsOf(array).length > 0) {
      throw new Error(`${path.property} holds structures: name one of their fields after a "/"`);
    }
    itemsOf(property).forEach(remove);
    const isAlternative = isRdf(array, 'Alt');
    for (const value of isAlternative ? [values.join('; ')] : values) {
      const item = this.append(array, RDF, 'rdf:li');
      if (isAlternative) item.setAttributeNS(XML, 'xml:lang', 'x-default');
      item.textContent = value;
    }
  }

  private create({ property, fields }: PropertyPath, valueCount: number): Element {
    const [prefix = ''] = property.split(':');
    const namespace = namespaceOf(prefix) ?? this.declared(prefix);
    const field = fields.at(-1);
    const element = field
      ? this.append(
          this.structure({ property, fields: fields.slice(0, -1) }),
          namespace,
          `${prefix}:${field}`,
        )
      : this.append(this.description(), namespace, property);
    const usual = field ? 'text' : shapeOf(property);
    const shape = usual === 'text' && valueCount > 1 ? 'Bag' : usual;
    if (shape !== 'text') this.append(element, RDF, `rdf:${shape}`);
    return element;
  }

  /** The element that new fields of the structure at `path` go into. */
  private structure(path: PropertyPath): Element {
    const property = this.find(path).find(isElement) ?? this.create(path, 1);
    const array = arrayOf(property);
    const holder = array ? (childrenOf(array)[0] ?? this.append(array, RDF, 'rdf:li')) : property;
    const nested = childrenOf(holder).find((child) => isRdf(child, 'Description'));
    if (nested) return nested;
    // RDF does not allow fields as attributes beside fields as elements.
    for (const field of fieldsOf(holder)) {
      if (isElement(field)) continue;
      this.append(holder, field.namespaceURI, field.name).textContent = field.value;
      remove(field);
    }
    holder.setAttributeNS(RDF, 'rdf:parseType', 'Resource');
    return holder;
  }

  private description(): Element {
    const [existing] = childrenOf(this.rdf);
    if (existing) return existing;
    const description = this.append(this.rdf, RDF, 'rdf:Description');
    description.setAttributeNS(RDF, 'rdf:about', '');
    return description;
  }

  private declared(prefix: string): string {
    const namespace = [...childrenOf(this.rdf), ...this.properties()]
      .map((node) => node.lookupNamespaceURI(prefix))
      .find(Boolean);
    if (namespace) return namespace;
    throw new Error(`the XMP prefix "${prefix}" is neither a well-known one nor in this picture`);
  }

  private append(parent: Element, namespace: string | null, name: string): Element {
    const element = this.document.createElementNS(namespace, name);
    parent.appendChild(element);
    return element;
  }
}

export function sameName(a: string | null, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}
