import { didYouMean } from '../../common/validation';
import { DATASETS, datasetNamed } from './iim-datasets';

export type Address =
  | { kind: 'iim'; dataset: string }
  | { kind: 'xmp'; prefix: string; path: string[] }
  | { kind: 'exif'; tag: string };

export const STRIP_GROUPS = ['gps', 'serial_numbers', 'exif', 'iim', 'xmp'] as const;
type StripGroup = (typeof STRIP_GROUPS)[number];

/** What an entry of `strip` stands for. */
export type TagSelector =
  | Address
  | { kind: 'group'; group: StripGroup }
  | { kind: 'iim-range'; record: number; first: number; last: number }
  | { kind: 'xmp-namespace'; prefix: string };

export interface Problem {
  problem: string;
}

// No character that ExifTool gives a meaning to (* ? = < > + ^ # $ :) can pass, nor a final hyphen.
const NAME = /^[A-Za-z](?:[\w-]{0,98}\w)?$/;
// ExifTool reads "all" as a wildcard.
const isName = (text: string) => NAME.test(text) && text.toLowerCase() !== 'all';

const FORMS = 'iim:2:25, iim:Keywords, xmp:photoshop:Source or exif:Model';

export function looksLikeAddress(text: string): boolean {
  return text.includes(':');
}

export function parseAddress(text: string): Address | Problem {
  const [scheme = '', ...parts] = text.split(':');
  const [first = '', second = ''] = parts;
  if (scheme === 'iim') return parseIim(text, parts);
  if (scheme === 'exif' && parts.length === 1 && isName(first)) return { kind: 'exif', tag: first };
  const path = second.split('/');
  if (scheme === 'xmp' && parts.length === 2 && [first, ...path].every(isName)) {
    return { kind: 'xmp', prefix: first, path };
  }
  return { problem: `"${text}" is not a tag address. Write one like ${FORMS}.` };
}

function parseIim(text: string, parts: string[]): Address | Problem {
  const [name = ''] = parts;
  if (parts.length === 1) {
    const known = datasetNamed(name);
    if (known) return { kind: 'iim', dataset: known.id };
    const addresses = DATASETS.flatMap(({ names }) => names.map((each) => `iim:${each}`));
    return { problem: `"${text}" names no IIM dataset.${didYouMean(text, addresses)}` };
  }
  const match = /^iim:([12]):(\d{1,3})$/.exec(text);
  if (match && Number(match[2]) <= 255) {
    return { kind: 'iim', dataset: `${Number(match[1])}:${Number(match[2])}` };
  }
  return {
    problem: `"${text}" is not an IIM address: the record is 1 or 2, the dataset 0 to 255.`,
  };
}

/** An address, a range of datasets, a whole XMP namespace or a group. */
export function parseSelector(text: string): TagSelector | Problem {
  const group = STRIP_GROUPS.find((each) => each === text);
  if (group) return { kind: 'group', group };
  const prefix = /^xmp:([^:]+):\*$/.exec(text)?.[1];
  if (prefix && isName(prefix)) return { kind: 'xmp-namespace', prefix };
  const range = /^iim:([12]):(\d{1,3})-(\d{1,3})$/.exec(text);
  if (!range) return parseAddress(text);
  const [record = 0, first = 0, last = 0] = range.slice(1).map(Number);
  return first <= last && last <= 255
    ? { kind: 'iim-range', record, first, last }
    : { problem: `"${text}" is not a range: it runs upwards, within 0 to 255.` };
}
