import { join } from 'node:path';
import { LinkedFiles } from './linked-files';

export const MEMOS_FOLDER = 'memos';

/** Voice memos, each under the id of its entry in the upload log. */
export class Memos extends LinkedFiles {
  constructor(dataDir: string) {
    super(join(dataDir, MEMOS_FOLDER));
  }
}
