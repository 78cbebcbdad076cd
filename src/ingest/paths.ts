import { posix } from 'node:path';
import { AppError } from '../common/errors';
import { BUNDLE_FOLDER } from '../domain/bundles/folders';

const MAX_NAME_BYTES = 255;

/** The absolute path within a home that a client means. It cannot lead out of the home. */
export function resolvePath(currentFolder: string, typed: string): string {
  return posix
    .resolve('/', currentFolder, typed.replaceAll('\\', '/'))
    .replace(/[^/]+/g, (name) => {
      return BUNDLE_FOLDER.test(name) ? name.toLowerCase() : name;
    });
}

/** Refuses a path that could not be stored, or shown in a listing. */
export function checkNames(path: string): void {
  if (Array.from(path).some((character) => character < ' ')) {
    throw new AppError('malformed', 'A name may not contain control characters');
  }
  if (path.split('/').some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)) {
    throw new AppError('malformed', `A name may be at most ${MAX_NAME_BYTES} bytes long`);
  }
}
