import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';

// Metadata is built byte by byte here, without the engine's own encoders.

export function segment(marker, ...parts) {
  const data = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const lead = Buffer.from([0xff, marker, 0, 0]);
  lead.writeUInt16BE(data.length + 2, 2);
  return Buffer.concat([lead, data]);
}

export const withSegments = (jpeg, ...segments) =>
  Buffer.concat([jpeg.subarray(0, 2), ...segments, jpeg.subarray(2)]);

export const DECLARED_UTF8 = { '1:90': '\x1b%G' };

/** From `{ '2:25': ['a', 'b'] }`. Buffers go in as they are. */
export function iim(datasets, charset = 'utf8') {
  return Buffer.concat(
    Object.entries(datasets).flatMap(([id, values]) =>
      [values].flat().map((value) => {
        const bytes = Buffer.isBuffer(value) ? value : iconv.encode(value, charset);
        const lead = [0x1c, ...id.split(':').map(Number), bytes.length >> 8, bytes.length & 0xff];
        return Buffer.concat([Buffer.from(lead), bytes]);
      }),
    ),
  );
}

export function resource(id, data) {
  const lead = Buffer.from('8BIM\0\0\0\0\0\0\0\0');
  lead.writeUInt16BE(id, 4);
  lead.writeUInt32BE(data.length, 8);
  return Buffer.concat([lead, data, Buffer.alloc(data.length % 2)]);
}

export const photoshop = (...resources) => segment(0xed, 'Photoshop 3.0\0', ...resources);

export function app13(block, digest = 'none') {
  const md5 = (bytes) => createHash('md5').update(bytes).digest();
  const stored = { current: md5(block), stale: md5('an earlier block'), zero: Buffer.alloc(16) }[
    digest
  ];
  return photoshop(resource(0x404, block), ...(stored ? [resource(0x425, stored)] : []));
}

const NAMESPACES = {
  dc: 'http://purl.org/dc/elements/1.1/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  Iptc4xmpCore: 'http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/',
  Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  lr: 'http://ns.adobe.com/lightroom/1.0/',
  hdrgm: 'http://ns.adobe.com/hdr-gain-map/1.0/',
  desk: 'http://example.com/desk/1.0/',
};

export function xmpText(body) {
  const declarations = Object.entries(NAMESPACES).map(
    ([prefix, uri]) => `xmlns:${prefix}="${uri}"`,
  );
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="" ${declarations.join(' ')}>${body}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

export const rawXmp = (packet) => segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', packet);
export const xmp = (...properties) => rawXmp(xmpText(properties.join('')));

export const text = (name, value) => `<${name}>${value}</${name}>`;
export const array = (name, kind, items) =>
  text(name, text(`rdf:${kind}`, items.map((item) => text('rdf:li', item)).join('')));
export const languages = (name, texts) =>
  text(
    name,
    text(
      'rdf:Alt',
      Object.entries(texts)
        .map(([language, value]) => `<rdf:li xml:lang="${language}">${value}</rdf:li>`)
        .join(''),
    ),
  );
export const xmpCaption = (value) => languages('dc:description', { 'x-default': value });

/** A picture with a second image behind it, which an MPF segment between `before` and `after` indexes. */
export function withGainMap(jpeg, gainMap, before, after) {
  const index = Buffer.alloc(58);
  index.write('4d4d002a000000080001b0020007000000200000001a00000000', 'hex');
  const assemble = () => withSegments(jpeg, ...before, segment(0xe2, 'MPF\0', index), ...after);
  const primary = assemble();
  index.writeUInt32BE(0x030000, 26);
  index.writeUInt32BE(primary.length, 30);
  index.writeUInt32BE(gainMap.length, 46);
  index.writeUInt32BE(primary.length - (primary.indexOf('MPF\0') + 4), 50);
  return Buffer.concat([assemble(), gainMap]);
}

/** A big-endian TIFF directory that will lie at `at`, from `[tag, type, bytes]` entries. */
function directory(at, entries) {
  const table = Buffer.alloc(6 + entries.length * 12);
  const values = [];
  table.writeUInt16BE(entries.length);
  let next = at + table.length;
  entries.forEach(([tag, type, value], index) => {
    const bytes = typeof value === 'function' ? value(next) : Buffer.from(value);
    const entry = table.subarray(2 + index * 12);
    entry.writeUInt16BE(tag, 0);
    entry.writeUInt16BE(type, 2);
    entry.writeUInt32BE(type === 4 ? 1 : bytes.length, 4);
    entry.writeUInt32BE(next, 8);
    values.push(bytes);
    next += bytes.length;
  });
  return Buffer.concat([table, ...values]);
}

/** EXIF of one directory. Each value is longer than four bytes. */
export const exif = (...entries) => segment(0xe1, 'Exif\0\0MM\0*\0\0\0\x08', directory(8, entries));

/** EXIF with maker notes: `signature`, then a directory of `entries`, each longer than four bytes. */
export function exifWithMakerNotes(make, signature, entries) {
  const notes = (at) =>
    Buffer.concat([Buffer.from(signature), directory(at + signature.length, entries)]);
  const main = directory(8, [
    [0x10f, 2, `${make}\0`],
    [0x8769, 4, (at) => directory(at, [[0x927c, 7, notes]])],
  ]);
  return segment(0xe1, 'Exif\0\0MM\0*\0\0\0\x08', main);
}
