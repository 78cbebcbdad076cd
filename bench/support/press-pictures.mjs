import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ExifTool } from 'exiftool-vendored';
import { writePicture } from '../../dist/src/cli/demo/pictures.js';
import { parseHeader } from '../../dist/src/jpeg/segments.js';

const SERIAL = '#000000';
const CAPTION = `Femke Kok competes in the 500 m (Photo by Ann Lee), frame ${SERIAL}`;
const QUANTISATION_TABLE = 0xdb;
const TAGS = {
  'EXIF:Make': 'Canon',
  'EXIF:Model': 'Canon EOS R3',
  'EXIF:ImageUniqueID': SERIAL,
  'IPTC:Caption-Abstract': CAPTION,
  'IPTC:By-line': 'Ann Lee',
  'IPTC:City': 'Heerenveen',
  'IPTC:Keywords': ['speed skating', 'sprint', 'world cup'],
  'XMP-dc:Description': CAPTION,
  'XMP-dc:Creator': 'Ann Lee',
  'XMP-dc:Subject': ['speed skating', 'sprint', 'world cup'],
  'XMP-photoshop:City': 'Heerenveen',
  'XMP-iptcExt:PersonInImage': ['Femke Kok'],
};

/**
 * Gives a maker of captioned pictures of 8 MB, unless a size is given. Each has its own name, EXIF, IIM, XMP and
 * quantisation table, so no cache or duplicate check helps. They share a `tail` to save memory.
 */
export async function pressPictures({ folder }, { width = 3600, height = 2420 } = {}) {
  const path = join(folder, 'template.jpg');
  const exiftool = new ExifTool();
  const recipe = { grain: true, width, height, tags: TAGS };
  await writePicture(exiftool, path, recipe).finally(() => exiftool.end());
  const template = await readFile(path);
  await rm(path);
  const { segments, offsets, end } = parseHeader(template);
  const table = offsets.get(segments.find(({ marker }) => marker === QUANTISATION_TABLE));
  const tail = template.subarray(end);

  let frames = 0;
  function next() {
    const digits = String(++frames).padStart(6, '0');
    const stamp = (text) => text.replaceAll(SERIAL, `#${digits}`);
    const head = Buffer.from(stamp(template.toString('latin1', 0, end)), 'latin1');
    [...digits].forEach((digit, index) => (head[table + 50 + index] += Number(digit)));
    return { name: `IMG_${digits}.jpg`, caption: stamp(CAPTION), head, tail };
  }
  return (count) => Array.from({ length: count }, next);
}
