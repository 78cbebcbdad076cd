import { AppError } from './errors';

/** UTF-8 unless a byte-order mark or the declared charset says otherwise. A wrong guess would garble a name. */
export function decodeText(bytes: Buffer, declaredCharset = 'utf-8'): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const charset = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[mark] ?? declaredCharset;
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    throw new AppError(
      'invalid',
      `The body is not valid ${charset} text. Save it as UTF-8, or name its charset in Content-Type.`,
    );
  }
}
