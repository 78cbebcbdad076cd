import iconv from 'iconv-lite';
import type { ServerCharset } from '../domain/destinations/events';

export function canSpell(text: string, charset: ServerCharset): boolean {
  return (
    charset === 'utf8' || iconv.decode(spell(text, charset), charset) === text.normalize('NFC')
  );
}

/** A Mac writes `ü` as two characters, which no legacy charset has. */
export function spell(text: string, charset: ServerCharset): Buffer {
  return charset === 'utf8' ? Buffer.from(text) : iconv.encode(text.normalize('NFC'), charset);
}

/** With `_` for each character that the charset lacks. */
export function spellable(name: string, charset: ServerCharset): string {
  if (charset === 'utf8') return name;
  return name
    .normalize('NFC')
    .replace(/\P{ASCII}/gu, (each) => (canSpell(each, charset) ? each : '_'));
}

export function folderProblem(folder: string, charset: ServerCharset): string | undefined {
  return canSpell(folder, charset) ? undefined : `has characters that ${charset} cannot spell`;
}
