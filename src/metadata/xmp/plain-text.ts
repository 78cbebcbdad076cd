import type { Element } from '@xmldom/xmldom';
import { isIsoDate } from '../dates';
import { prefixOf, shapeOf } from './namespaces';
import {
  arrayOf,
  childrenOf,
  isElement,
  isRdf,
  itemsOf,
  languageOf,
  nameOf,
  type Property,
  setText,
  textOf,
  XMLNS,
} from './nodes';
import type { XmpTree } from './tree';

/** ExifTool checks and formats their values. */
const TYPED = ['photoshop:DateCreated', 'photoshop:Urgency', 'xmp:Rating'];
/** What XML cannot hold, or its readers would change. */
const AWKWARD = /^\s|\s$|(?!\n)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffd-\uffff]/u;

/** What ExifTool might read otherwise than an XML parser does. */
const UNUSUAL = /(?![\n\r\t])[\p{Cc}\p{Cs}\ufffd-\uffff]/u;

/**
 * Whether each of these properties is absent, or there once, in the standard's shape and in one
 * language. Such a packet has only one reading, which its tree gives without a call to ExifTool.
 */
export function hasOnlyPlain(tree: XmpTree, names: readonly string[]): boolean {
  const unseen = new Set(names);
  const wanted = new Set(names.map((name) => name.toLowerCase()));
  return tree.properties().every((property) => {
    const name = nameOf(property);
    if (!wanted.has(name.toLowerCase())) return true;
    return unseen.delete(name) && prefixOf(property.namespaceURI) && isPlain(property, name);
  });
}

function isPlain(property: Property, name: string): boolean {
  const shape = shapeOf(name);
  if (shape === 'text') {
    const isOddDate = name === 'photoshop:DateCreated' && !isIsoDate(textOf(property));
    return !isOddDate && isBareText(property, 0);
  }
  if (!isElement(property) || attributeCount(property) > 0) return false;
  const [array, ...others] = childrenOf(property);
  if (!array || others.length > 0 || attributeCount(array) > 0) return false;
  const items = childrenOf(array);
  if (!items.every((item) => isRdf(item, 'li'))) return false;
  if (shape !== 'Alt')
    return isRdf(array, 'Bag', 'Seq') && items.every((each) => isBareText(each, 0));
  const isDefault = (item: Property) => languageOf(item) === 'x-default' && isBareText(item, 1);
  return isRdf(array, 'Alt') && items.length <= 1 && items.every(isDefault);
}

function isBareText(item: Property, attributes: number): boolean {
  if (!isElement(item)) return !UNUSUAL.test(item.value);
  const isText = [...item.childNodes].every((node) => node.nodeType === node.TEXT_NODE);
  return isText && attributeCount(item) === attributes && !UNUSUAL.test(item.textContent ?? '');
}

function attributeCount({ attributes }: Element): number {
  return [...attributes].filter(({ namespaceURI }) => namespaceURI !== XMLNS).length;
}

/**
 * Gives a text field a new value where it stands, if the packet has it once and in the standard's
 * shape. Otherwise changes nothing and returns false.
 */
export function replacePlainText(tree: XmpTree, name: string, items: readonly string[]): boolean {
  const [text, ...more] = items;
  if (!text || more.length > 0 || AWKWARD.test(text) || TYPED.includes(name)) return false;
  const [property, ...repeats] = tree.find({ property: name, fields: [] });
  if (!property || repeats.length > 0 || nameOf(property) !== name) return false;
  const holder = textHolderOf(property, name);
  if (!holder) return false;
  // An attribute cannot keep a line break.
  const fits = isElement(holder)
    ? childrenOf(holder).length === 0 && holder.attributes.length === (holder === property ? 0 : 1)
    : !text.includes('\n');
  if (fits) setText(holder, text);
  return fits;
}

function textHolderOf(property: Property, name: string): Property | undefined {
  const shape = shapeOf(name);
  if (shape === 'text') return property;
  const array = arrayOf(property);
  const [item, ...others] = itemsOf(property);
  const isOneLanguage = shape === 'Alt' && array && isRdf(array, 'Alt') && others.length === 0;
  return isOneLanguage && item && languageOf(item) === 'x-default' ? item : undefined;
}
