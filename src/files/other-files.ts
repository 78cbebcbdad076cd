import { join } from 'node:path';
import { LinkedFiles } from './linked-files';

/** Uploads that made no job, such as RAW files. */
export class OtherFiles extends LinkedFiles {
  constructor(dataDir: string) {
    super(join(dataDir, 'other-files'));
  }
}
