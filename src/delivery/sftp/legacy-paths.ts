import type { ServerCharset } from '../../domain/destinations/events';
import { spell } from '../charset';

type Write = (this: Buffer, text: string | Buffer, offset: number, length: number) => number;

/** A path for a request that is made inside `withPathsAsBytes`. */
export function pathFor(path: string, charset: ServerCharset): string {
  return charset === 'utf8' ? path : (spell(path, charset) as unknown as string);
}

/**
 * ssh2 can write a path only as UTF-8, with `Buffer.utf8Write`. It builds a request in one
 * synchronous step, and for that step alone the method takes bytes too.
 */
export function withPathsAsBytes(charset: ServerCharset, request: () => void): void {
  const prototype = Buffer.prototype as { utf8Write: Write };
  const { utf8Write } = prototype;
  if (charset !== 'utf8') {
    prototype.utf8Write = function (text, offset, length) {
      return typeof text === 'string'
        ? utf8Write.call(this, text, offset, length)
        : text.copy(this, offset);
    };
  }
  try {
    request();
  } finally {
    if (charset !== 'utf8') prototype.utf8Write = utf8Write;
  }
}
