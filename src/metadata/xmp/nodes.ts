import type { Attr, Element } from '@xmldom/xmldom';
import { prefixOf } from './namespaces';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** RDF lets a property be an element or an attribute. */
export type Property = Element | Attr;

export function isElement(property: Property): property is Element {
  return property.nodeType === property.ELEMENT_NODE;
}

export function childrenOf(element: Element): Element[] {
  return [...element.childNodes].filter(
    (node): node is Element => node.nodeType === node.ELEMENT_NODE,
  );
}

/** Such as `dc:subject`, whatever prefix this packet gives a well-known namespace. */
export function nameOf(property: Property): string {
  return `${prefixOf(property.namespaceURI) ?? property.prefix ?? ''}:${property.localName ?? ''}`;
}

export function isRdf(element: Element, ...names: string[]): boolean {
  return element.namespaceURI === RDF && names.includes(element.localName ?? '');
}

export function arrayOf(property: Property): Element | undefined {
  if (!isElement(property)) return undefined;
  return childrenOf(property).find((child) => isRdf(child, 'Bag', 'Seq', 'Alt'));
}

/** The properties of a description, of a structure, or of each structure in an array. */
export function fieldsOf(property: Property): Property[] {
  if (!isElement(property)) return [];
  const attributes = [...property.attributes].filter(
    ({ namespaceURI }) => namespaceURI && ![RDF, XML, XMLNS].includes(namespaceURI),
  );
  const elements = childrenOf(property).flatMap((child) =>
    child.namespaceURI === RDF ? fieldsOf(child) : [child],
  );
  return [...attributes, ...elements];
}

/** The nodes that hold a property's text: its items if it is an array, else the property itself. */
export function itemsOf(property: Property): Property[] {
  const array = arrayOf(property);
  return array ? childrenOf(array) : [property];
}

export function languageOf(item: Property): string | undefined {
  return (isElement(item) && item.getAttributeNS(XML, 'lang')) || undefined;
}

/** A structure reads as the text of its fields, so that `exists` and `contains` work on it. */
export function textOf(item: Property): string {
  if (!isElement(item)) return item.value;
  const fields = fieldsOf(item);
  if (fields.length > 0) return fields.flatMap(itemsOf).map(textOf).filter(Boolean).join('; ');
  return item.getAttributeNS(RDF, 'resource') || (item.textContent ?? '');
}

export function setText(item: Property, text: string): void {
  if (!isElement(item)) item.ownerElement?.setAttributeNS(item.namespaceURI, item.name, text);
  else if (fieldsOf(item).length > 0) {
    throw new Error(`${nameOf(item)} is a structure: name one of its fields after a "/"`);
  } else if (item.hasAttributeNS(RDF, 'resource')) item.setAttributeNS(RDF, 'rdf:resource', text);
  else item.textContent = text;
}

export function remove(property: Property): void {
  if (isElement(property)) property.parentNode?.removeChild(property);
  else property.ownerElement?.removeAttributeNode(property);
}
