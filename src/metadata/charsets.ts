import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LEGACY_CHARSETS } from '../domain/fields/types';

export const UTF8_DECLARATION = Buffer.from('\x1b%G', 'latin1');

/** The last byte of the ISO 2022 escape that selects each ISO 8859 part. */
const ISO_8859: Record<string, string> = {
  // What is declared as Latin-1 holds Windows' quotes and dashes in practice.
  A: 'cp1252',
  B: 'iso-8859-2',
  C: 'iso-8859-3',
  D: 'iso-8859-4',
  L: 'iso-8859-5',
  G: 'iso-8859-6',
  F: 'iso-8859-7',
  H: 'iso-8859-8',
  M: 'iso-8859-9',
  b: 'iso-8859-15',
};

/** The charset that IIM dataset 1:90 names, if we know it. */
export function declaredCharset(declaration: Buffer | undefined): string | undefined {
  const escapes = declaration?.toString('latin1').split('\x1b').slice(1) ?? [];
  if (escapes.some((escape) => /^%(G|\/[GHI])/.test(escape))) return 'utf8';
  return escapes.map((escape) => ISO_8859[/^[-./](\w)/.exec(escape)?.[1] ?? '']).find(Boolean);
}

export function decode(bytes: Buffer, charset: string): string {
  return iconv.encodingExists(charset) ? iconv.decode(bytes, charset) : bytes.toString();
}

export function decodeUtf8Or(bytes: Buffer, charset: string): string {
  return isUtf8(bytes) ? bytes.toString() : decode(bytes, charset);
}

/** Without the first bytes of a UTF-8 character whose rest was cut off. */
export function withoutCutCharacter(bytes: Buffer): Buffer {
  const tail = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/.exec(
    bytes.subarray(-3).toString('latin1'),
  );
  return bytes.subarray(0, bytes.length - (tail?.[0].length ?? 0));
}

export function cutToBytes(text: string, maxBytes: number): string {
  return withoutCutCharacter(Buffer.from(text).subarray(0, maxBytes)).toString();
}

/** What desks in other countries write. Their tables are loaded only for text in their script. */
const REGIONAL_CHARSETS: [script: RegExp, charsets: string[]][] = [
  [/[\u0100-\u017f]/, ['iso-8859-2', 'cp1254', 'cp1257', 'maccenteuro']],
  [/\p{Script=Cyrillic}/u, ['koi8-r', 'maccyrillic']],
  [/\p{Script=Greek}/u, ['cp1253']],
  [/\p{Script=Hebrew}/u, ['cp1255']],
  [/\p{Script=Arabic}/u, ['cp1256']],
  [/\p{Script=Thai}/u, ['cp874']],
  [/\p{Script=Hangul}/u, ['cp949']],
  [/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u, ['shiftjis', 'gbk', 'big5']],
];
const COMMON_CHARSETS = ['utf8', 'latin1', ...LEGACY_CHARSETS];

function charsetsFor(text: string): string[] {
  const regional = REGIONAL_CHARSETS.filter(([script]) => script.test(text));
  return [...COMMON_CHARSETS, ...regional.flatMap(([, charsets]) => charsets)];
}

function encode(text: string, charset: string): Buffer {
  return iconv.encodingExists(charset) ? iconv.encode(text, charset) : Buffer.from(text);
}

const fits = (text: string, charset: string) => decode(encode(text, charset), charset) === text;
const withoutAccents = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '');

/** What `text` turns into when it is written in one charset and read in the same or another. */
export function charsetVariants(text: string): string[] {
  const composed = text.normalize('NFC');
  if (Buffer.byteLength(composed) === composed.length) return [composed];
  const readings = charsetsFor(composed).flatMap((written) => {
    const bytes = encode(composed, written);
    return COMMON_CHARSETS.map((read) => decode(bytes, read));
  });
  return [...new Set([...readings, withoutAccents(text), bestFit(composed)])];
}

/** Windows writes a letter that cp1252 lacks as the nearest one that it has: Łódź as Lódz. */
function bestFit(text: string): string {
  const stroked: Record<string, string> = { Ł: 'L', ł: 'l', Đ: 'Ð', đ: 'd', ı: 'i' };
  return text.replace(/[\u0100-\u017f]/g, (letter) =>
    fits(letter, 'cp1252') ? letter : (stroked[letter] ?? withoutAccents(letter)),
  );
}

/** True when `copy` is all or the start of `text`, stored well but read in the wrong charset. */
export function isMisreading(copy: string, text: string, readAs: string): boolean {
  const composed = text.normalize('NFC');
  if (composed.startsWith(copy)) return false;
  return charsetsFor(composed).some(
    (written) =>
      fits(composed, written) && decode(encode(composed, written), readAs).startsWith(copy),
  );
}

/** Each text and attribute by itself, so that one bad byte does not garble the whole packet. */
export function decodeXml(bytes: Buffer, legacyCharset: string): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(/[^<>"]+/g, (run) => decodeUtf8Or(Buffer.from(run, 'latin1'), legacyCharset));
}

/** Without the control characters that XML forbids. */
export function withoutControls(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');
}
