import { DOMParser, type Element } from '@xmldom/xmldom';
import { withoutControls } from '../charsets';
import { NAMESPACES } from './namespaces';
import { childrenOf, RDF } from './nodes';

const PACKET_END = /<\/x:x[ma]pmeta>|<\?xpacket end=[^<>]*>/;
const BARE_AMPERSAND =
  /(<!\[CDATA\[.*?(?:\]\]>|$))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/gs;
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
  const document = parser.parseFromString(mended(packet) || EMPTY, 'text/xml');
  const [rdf, ...further] = [...document.getElementsByTagNameNS(RDF, 'RDF')];
  if (!rdf) {
    if (document.documentElement?.childNodes.length) throw new Error('it has no rdf:RDF element');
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
    .replace(BARE_AMPERSAND, (_, literal?: string) => literal ?? '&amp;')
    .replace(/<rdf:Description\s[^<>]*>/g, withoutRepeatedAttributes);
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
