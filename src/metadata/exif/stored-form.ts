import { isAscii } from 'node:buffer';
import type { Entry, Tiff } from '../../jpeg/tiff';
import type { Tag } from '../exiftool/pool';

const BYTE_TYPES = [1, 2, 7];
const SHORT = 3;

/** The new value of a tag that holds a copy of a field, as it is stored. ExifTool knows the others. */
export function storedForm(
  { name, values: [text = ''] }: Tag,
  { type }: Entry,
  tiff: Tiff,
): Buffer | undefined {
  if (name.startsWith('Rating') && type === SHORT && /^\d\d?$/.test(text))
    return tiff.encode(Number(text), 2);
  if (!BYTE_TYPES.includes(type)) return undefined;
  if (/^XP[A-Z]/.test(name)) return Buffer.from(`${text}\0`, 'utf16le');
  if (/^(ImageDescription|Artist|Copyright|(Date|Offset)TimeOriginal)$/.test(name)) {
    return Buffer.from(`${text}\0`);
  }
  if (name !== 'UserComment') return undefined;
  if (isAscii(Buffer.from(text))) return Buffer.from(`ASCII\0\0\0${text}`);
  const wide = Buffer.from(text, 'utf16le');
  return Buffer.concat([Buffer.from('UNICODE\0'), tiff.littleEndian ? wide : wide.swap16()]);
}
