import { createReadStream } from 'node:fs';
import type { Tag } from '../exiftool/pool';
import type { Field } from '../../domain/fields/fields';
import { iimFindings, quoted, warning } from '../iim/findings';
import { JpegStructure, type JpegVerdict } from '../../jpeg/structure';
import { damageTo, firstOf, type Picture } from './picture';
import { WRITABLE_FIELDS } from './reading';
import { differingIim, homesOf } from './target';
import type { Finding } from '../../domain/fields/types';
import { SEPARATOR } from '../values';

/** ExifTool's complaints about what we judge ourselves, and its advice on its own options. */
const JUDGED_HERE = /IPTC|XMP|rdf:|JPEG format|option|^Unknown APP|^Unrecognized MakerNotes/;

export async function verdictOn(path: string): Promise<JpegVerdict> {
  const structure = new JpegStructure();
  let isEmpty = true;
  for await (const chunk of createReadStream(path, { highWaterMark: 1024 * 1024 })) {
    isEmpty = false;
    structure.push(chunk as Buffer);
    if (['whole', 'not_jpeg'].includes(structure.verdict.kind)) break;
  }
  return isEmpty ? { kind: 'not_jpeg' } : structure.finish();
}

/** What is broken, then what an agency's system may refuse or misread. */
export function findingsOf(
  picture: Picture,
  verdict: JpegVerdict,
  listed: readonly Tag[],
): Finding[] {
  const errors = [...structureErrors(picture, verdict), ...damageErrors(picture)];
  const findings = [
    ...errors,
    ...repeatedBlocks(picture),
    ...picture.iim.blocks.flatMap((block) => iimFindings(block, picture.legacyCharset)),
    ...(picture.xmp.some((packet) => packet.usedLegacyCharset)
      ? [warning('xmp_not_utf8', `The XMP is not UTF-8. It was read as ${picture.legacyCharset}.`)]
      : []),
    ...WRITABLE_FIELDS.flatMap((field) => disagreement(picture, field)),
    ...(errors.length > 0 ? [] : irregularities(listed)),
  ];
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function error(code: string, message: string): Finding {
  return { code, severity: 'error', message, address: null };
}

function structureErrors(picture: Picture, verdict: JpegVerdict): Finding[] {
  switch (verdict.kind) {
    case 'not_jpeg':
      return [error('not_jpeg', 'The file is not a JPEG.')];
    case 'cut':
      return [error('jpeg_cut', 'The picture is cut short: it does not reach its end marker.')];
    case 'corrupt':
      return [error('jpeg_corrupt', `The JPEG is corrupt: it has ${verdict.fault}.`)];
    case 'whole':
      return picture.header.state === 'whole'
        ? []
        : [error('jpeg_corrupt', 'The segments before the picture data cannot all be read.')];
  }
}

function damageErrors(picture: Picture): Finding[] {
  if (picture.header.state !== 'whole') return [];
  return (['iim', 'xmp', 'exif'] as const).flatMap((kind) => {
    const damage = damageTo(picture, kind);
    return damage ? [error(`${kind}_damaged`, damage)] : [];
  });
}

function repeatedBlocks({ iim, xmp, exif }: Picture): Finding[] {
  return Object.entries({ 'IIM blocks': iim.blocks, 'XMP packets': xmp, 'EXIF blocks': exif })
    .filter(([, { length }]) => length > 1)
    .map(([what, { length }]) =>
      warning('block_repeated', `The file has ${length} ${what}. Most programs read only one.`),
    );
}

function disagreement(picture: Picture, field: Field): Finding[] {
  const iim = differingIim(picture, field);
  const xmp = iim ? firstOf(homesOf(picture, field).xmp) : [];
  if (!iim || xmp.length === 0) return [];
  // Photoshop and Photo Mechanic may keep the time of day in IIM alone.
  if (field.name === 'date_created' && iim.join().startsWith(xmp.join())) return [];
  const onlyIn = (items: string[], others: string[]) => {
    const known = new Set(others);
    return items.filter((item) => !known.has(item)).join(SEPARATOR);
  };
  const [ofIim, ofXmp] = [onlyIn(iim, xmp), onlyIn(xmp, iim)];
  if (!ofIim && !ofXmp) return [];
  const sides = Object.entries({ IIM: ofIim, XMP: ofXmp })
    .filter(([, text]) => text)
    .map(([side, text]) => `only ${side} has ${quoted(text)}`);
  const winner = picture.iim.editedLater ? 'IIM counts, as it was edited later' : 'XMP counts';
  const message = `IIM and XMP disagree on ${field.name}: ${sides.join(', and ')}. ${winner}.`;
  return [warning('iim_xmp_disagree', message, `iim:${field.iim ?? ''}`)];
}

function irregularities(listed: readonly Tag[]): Finding[] {
  return listed
    .filter(({ family }) => family === 'ExifTool')
    .flatMap(({ values }) => values)
    .filter((text) => !JUDGED_HERE.test(text))
    .map((text) => warning('irregular_structure', `ExifTool reports: ${text}`));
}
