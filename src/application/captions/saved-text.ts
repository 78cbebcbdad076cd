import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { AppError } from '../../common/errors';
import type { LegacyCharset } from '../../domain/fields/types';

const OTHER_FORMATS: [start: RegExp, what: string][] = [
  [/^PK[^A-Za-z]{2}|^\xd0\xcf.\xe0/, 'a workbook or document'],
  [/^\{\\rtf/, 'rich text'],
  [/^%PDF/, 'a PDF'],
  [/^\xff\xd8\xff/, 'a picture'],
];

/** The text of a file as an editor or a spreadsheet has saved it. `advice` says how to save another format. */
export function savedText(
  bytes: Buffer,
  legacyCharset: LegacyCharset,
  advice: string,
): { text: string; warnings: string[] } {
  const start = bytes.toString('latin1', 0, 200);
  const refuse = (what: string) => new AppError('invalid', `The file is ${what}. ${advice}`);
  const wide = wideCharsetOf(start);
  const [, other] = OTHER_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (other && (!wide || start.startsWith('PK'))) throw refuse(other);
  const isMarkedUtf8 = start.startsWith('\xef\xbb\xbf');
  if (isMarkedUtf8 && !isUtf8(bytes)) throw refuse('marked as UTF-8, but is not');
  const charset = wide ?? (isUtf8(bytes) ? 'utf8' : legacyCharset);
  const text = iconv.decode(bytes, charset).replace(/\0+$/, '');
  if (text.includes('\0')) throw refuse('not text');
  const guess = `The file is not UTF-8, so it was read as ${legacyCharset}. If letters look wrong, save it as UTF-8 or Unicode text.`;
  return { text, warnings: charset === legacyCharset ? [guess] : [] };
}

/** By its byte-order mark, or else by where the zeros of its first letters are. */
function wideCharsetOf(start: string): 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | undefined {
  if (/^(\xff\xfe\0\0|[^\0]\0\0\0[^\0]\0\0\0)/.test(start)) return 'utf32le';
  if (/^(\0\0\xfe\xff|\0\0\0[^\0]\0\0\0)/.test(start)) return 'utf32be';
  if (/^(\xff\xfe|[^\0]\0[^\0]\0)/.test(start)) return 'utf16le';
  return /^(\xfe\xff|\0[^\0]\0[^\0])/.test(start) ? 'utf16be' : undefined;
}
