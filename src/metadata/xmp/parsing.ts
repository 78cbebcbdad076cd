import { DOMParser, type Element } from '@xmldom/xmldom';
import { withoutControls } from '../charsets';
import { NAMESPACES } from './namespaces';
import { childrenOf, RDF } from './nodes';

const PACKET_END = /<\/x:x[ma]pmeta>|<\?xpacket end=[^<>]*>/;
const BETWEEN_PACKETS = /<\/x:xmpmeta>(?:\s|<\?[^<>]*>)*<x:xmpmeta\b[^<>]*>/g;
const CDATA_OR_AMPERSAND =
  /<!\[CDATA\[(.*?)(\]\]>|$)|&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));|&/gs;
const ATTRIBUTE = /\s([\w:.-]+)=(?:"[^"]*"|'[^']*')/g;

const EMPTY = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="${RDF}"/></x:xmpmeta>`;

/** Gives `rdf:RDF`. Throws if the XML is not well formed, beyond the slips that leave no doubt about the text. */
export function parsePacket(packet: string): Element {
  const parser = new DOMParser({
    locator: false,
    // For a well-known prefix that the packet uses and forgets to declare.
    xmlns: Object.fromEntries(NAMESPACES),
    normalizeLineEndings: (text) => text,
    onError: (level, message) => {
      if (level !== 'warning') throw new Error(message);
    },
  });
  const xml = mended(packet);
  const document = parser.parseFromString(/<[^?]/.test(xml) ? xml : EMPTY, 'text/xml');
  const [rdf, ...further] = [...document.getElementsByTagNameNS(RDF, 'RDF')];
  if (!rdf) {
    const root = document.documentElement;
    if (root && (childrenOf(root).length > 0 || root.textContent?.trim()))
      throw new Error('it has no rdf:RDF element');
    return parsePacket(EMPTY);
  }
  for (const other of further.filter(({ parentNode }) => parentNode === rdf.parentNode)) {
    for (const description of childrenOf(other)) rdf.appendChild(description);
    other.parentNode?.removeChild(other);
  }
  return rdf;
}

function mended(packet: string): string {
  return withoutControls(withoutSurroundings(packet))
    .replace(/^(<\?xpacket[^<>]*>\s*)<\?xml\s[^<>]*>/, '$1')
    .replace(BETWEEN_PACKETS, '')
    .replace(CDATA_OR_AMPERSAND, asPlainText)
    .replace(/<rdf:Description\s[^<>]*>/g, withoutRepeatedAttributes);
}

/** CDATA as escaped text, a bare ampersand as an escaped one, and no escaped control character. */
function asPlainText(
  found: string,
  cdata?: string,
  end?: string,
  _name?: string,
  code?: string,
): string {
  if (cdata !== undefined)
    return end ? cdata.replace(/[&<>]/g, (each) => `&#${each.charCodeAt(0)};`) : found;
  if (code === undefined) return found === '&' ? '&amp;' : found;
  const number = Number(`0${code}`);
  return number < 0x20 && ![9, 10, 13].includes(number) ? '' : found;
}

/** Without padding, or the end of a longer packet that this one was written over. */
function withoutSurroundings(packet: string): string {
  const xml = packet.slice(packet.indexOf('<'), packet.lastIndexOf('>') + 1);
  const end = PACKET_END.exec(xml);
  if (!end || xml.includes('<rdf:RDF', end.index)) return xml;
  return xml.slice(0, end.index + end[0].length);
}

/** Only exact repeats: of two different values, neither can be taken for the right one. */
function withoutRepeatedAttributes(tag: string): string {
  const seen = new Set<string>();
  return tag.replace(ATTRIBUTE, (attribute) => {
    const isRepeat = seen.has(attribute.trim());
    seen.add(attribute.trim());
    return isRepeat ? '' : attribute;
  });
}
