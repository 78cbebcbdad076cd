import type { Attr, Element } from '@xmldom/xmldom';
import { prefixFor } from './namespaces';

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
  return `${prefixFor(property.namespaceURI ?? '', property.prefix ?? '')}:${property.localName ?? ''}`;
}

export function isRdf(element: Element, ...names: string[]): boolean {
  return element.namespaceURI === RDF && names.includes(element.localName ?? '');
}

/** A value that has qualifiers stands in `rdf:value`. */
function valueOf(property: Property): Property {
  if (!isElement(property)) return property;
  const holder = childrenOf(property).find((child) => isRdf(child, 'Description')) ?? property;
  const element = childrenOf(holder).find((child) => isRdf(child, 'value'));
  return element ?? holder.getAttributeNodeNS(RDF, 'value') ?? property;
}

export function arrayOf(property: Property): Element | undefined {
  const value = valueOf(property);
  if (!isElement(value)) return undefined;
  return childrenOf(value).find((child) => isRdf(child, 'Bag', 'Seq', 'Alt'));
}

/** The properties of a description, of a structure, or of each structure in an array. */
export function fieldsOf(property: Property): Property[] {
  const value = valueOf(property);
  if (!isElement(value)) return [];
  const attributes = [...value.attributes].filter(
    ({ namespaceURI }) => namespaceURI && ![RDF, XML, XMLNS].includes(namespaceURI),
  );
  const elements = childrenOf(value).flatMap((child) =>
    child.namespaceURI === RDF ? fieldsOf(child) : [child],
  );
  return [...attributes, ...elements];
}

/** The nodes that hold a property's text: its items if it is an array, else the property itself. */
export function itemsOf(property: Property): Property[] {
  const array = arrayOf(property);
  return array ? childrenOf(array) : [property];
}

/** Every text within a property, with the name of the innermost field that holds it. */
export function leavesOf(property: Property): { name: string; node: Property }[] {
  return itemsOf(property).flatMap((node) => {
    const fields = fieldsOf(node);
    return fields.length > 0 ? fields.flatMap(leavesOf) : { name: property.localName ?? '', node };
  });
}

export function languageOf(item: Property): string | undefined {
  const language = isElement(item) ? item.getAttributeNS(XML, 'lang') : null;
  return language?.replace(/^x-default$/i, 'x-default') || undefined;
}

/** A structure reads as the text of its fields, so that `exists` and `contains` work on it. */
export function textOf(item: Property): string {
  const value = valueOf(item);
  if (!isElement(value)) return value.value;
  const hasText = [...value.childNodes].some(
    (node) => node.nodeType !== node.COMMENT_NODE && node.nodeValue?.trim(),
  );
  const fields = hasText ? [] : fieldsOf(value);
  if (fields.length > 0) return fields.flatMap(itemsOf).map(textOf).filter(Boolean).join('; ');
  return value.getAttributeNS(RDF, 'resource') || (value.textContent ?? '');
}

export function setText(item: Property, text: string): void {
  const value = valueOf(item);
  if (!isElement(value)) value.ownerElement?.setAttributeNS(value.namespaceURI, value.name, text);
  else if (fieldsOf(value).length > 0) {
    throw new Error(`${nameOf(value)} is a structure: name one of its fields after a "/"`);
  } else if (value.hasAttributeNS(RDF, 'resource')) value.setAttributeNS(RDF, 'rdf:resource', text);
  else value.textContent = text;
}

export function parentOf(property: Property): Element | null {
  return isElement(property) ? property.parentElement : property.ownerElement;
}

export function detach(property: Property): void {
  if (isElement(property)) property.parentNode?.removeChild(property);
  else property.ownerElement?.removeAttributeNode(property);
}

/** All that a node says, whatever its prefixes and the space between its elements. */
export function contentOf(node: Property): unknown {
  if (!isElement(node)) return [node.namespaceURI, node.localName, [], node.value];
  const attributes = [...node.attributes].filter(({ namespaceURI }) => namespaceURI !== XMLNS);
  const children = childrenOf(node);
  const inner = children.length > 0 ? children.map(contentOf) : node.textContent;
  return [node.namespaceURI, node.localName, attributes.map(contentOf), inner];
}
