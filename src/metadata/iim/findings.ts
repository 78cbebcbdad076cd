import { isAscii, isUtf8 } from 'node:buffer';
import type { Dataset, IimBlock } from './block';
import { groupedBy } from '../values';
import { datasetInfo } from '../../domain/fields/iim-datasets';
import type { Finding, LegacyCharset } from '../../domain/fields/types';

const DATE = /^\d{4}(0\d|1[0-2])([0-2]\d|3[01])$/;
const TIME = /^([01]\d|2[0-3])[0-5]\d[0-5]\d[+-]([01]\d|2[0-3])[0-5]\d$/;

const FORMATS: [ids: string[], pattern: RegExp, wanted: string][] = [
  [['1:70', '2:30', '2:37', '2:47', '2:55', '2:62'], DATE, 'a date like 20260214'],
  [['1:80', '2:35', '2:38', '2:60', '2:63'], TIME, 'a time with its zone, like 183000+0100'],
  [['1:60', '2:10'], /^\d$/, 'one digit'],
  [['1:40', '2:50'], /^\d{8}$/, 'eight digits'],
  [['2:8', '2:42'], /^\d\d$/, 'two digits'],
  [['2:15'], /^[A-Za-z]+$/, 'letters only'],
  [['2:26', '2:100'], /^[A-Za-z]{3}$/, 'a code of three letters'],
  [['2:75'], /^[apb]$/, 'a, p or b'],
  [['2:131'], /^[PLS]$/, 'P, L or S'],
  [['2:135'], /^[A-Za-z]{2,3}$/, 'a code of two or three letters'],
];

export function warning(code: string, message: string, address: string | null = null): Finding {
  return { code, severity: 'warning', message, address };
}

/** Where one block departs from the IIM standard. */
export function iimFindings(block: IimBlock, legacyCharset: LegacyCharset): Finding[] {
  const repeated = [...groupedBy(block.asRead, ({ id }) => id)]
    .filter(([id, { length }]) => length > 1 && (datasetInfo(id)?.kind ?? 'list') !== 'list')
    .map(([id, { length }]) =>
      about(id, 'dataset_repeated', `is there ${length} times; IIM allows one`),
    );
  return [
    ...charsetFindings(block, legacyCharset),
    ...repeated,
    ...block.asRead.flatMap((dataset) => datasetFindings(dataset, block)),
  ];
}

function about(id: string, code: string, fault: string): Finding {
  return warning(
    code,
    `IIM ${datasetInfo(id)?.names[0] ?? 'dataset'} (${id}) ${fault}.`,
    `iim:${id}`,
  );
}

function charsetFindings(block: IimBlock, legacyCharset: LegacyCharset): Finding[] {
  const isPlain = block.asRead.every(({ text, bytes }) => text === undefined || isAscii(bytes));
  if (block.declared || isPlain) return [];
  const readAs = block.usedLegacyCharset ? legacyCharset : 'UTF-8';
  const message = `The IIM has letters beyond ASCII and declares no known charset. It was read as ${readAs}; other programs may guess otherwise.`;
  return [warning('undeclared_charset', message, 'iim:1:90')];
}

function datasetFindings(dataset: Dataset, block: IimBlock): Finding[] {
  const { id, bytes } = dataset;
  const limit = datasetInfo(id)?.maxBytes ?? Infinity;
  const fault = formFault(dataset, block);
  return [
    ...(bytes.length > limit
      ? [about(id, 'dataset_too_long', `has ${bytes.length} bytes; IIM allows ${limit}`)]
      : []),
    ...(fault ? [about(id, 'dataset_malformed', fault)] : []),
  ];
}

function formFault({ id, bytes, text }: Dataset, { declared }: IimBlock): string | undefined {
  if (datasetInfo(id)?.kind === 'number' && bytes.length !== 2) return 'is not a two-byte number';
  if (!text?.trim()) return undefined;
  if (declared === 'utf8' && !isUtf8(bytes)) return 'is not the UTF-8 that the block declares';
  const hasLeftovers = /\0[^\0]/.test(bytes.toString('latin1'));
  if (hasLeftovers || /[^\P{Cc}\t\r\n]/u.test(text)) return 'has control characters';
  const [, pattern, wanted = ''] = FORMATS.find(([ids]) => ids.includes(id)) ?? [];
  return pattern?.test(text) === false ? `should be ${wanted}, not ${quoted(text)}` : undefined;
}

export function quoted(text: string): string {
  return `"${text.replace(/^(.{80}).+$/su, '$1…')}"`;
}
