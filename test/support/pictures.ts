import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ExifTool } from 'exiftool-vendored';
import { writePicture } from '../../src/cli/demo/pictures';
import { scratchFolders } from './scratch';

/** Call at the top of a test file. Makes JPEGs, and reads them back, with an ExifTool of its own. */
export function pictureStudio() {
  const exiftool = new ExifTool({ maxProcs: 1, taskTimeoutMillis: 60_000 });
  const folder = scratchFolders()();
  const freshPath = () => join(folder, `${randomUUID()}.jpg`);
  let nextSeed = 1000;
  afterAll(() => exiftool.end());

  return {
    exiftool,
    /** The bytes of a new picture; without a seed, unlike any made before. */
    async picture(recipe = {}) {
      const path = freshPath();
      await writePicture(exiftool, path, { seed: nextSeed++, ...recipe });
      return readFile(path);
    },
    /** Every tag of a JPEG, keyed like `IPTC:Caption-Abstract`. */
    async tagsOf(bytes) {
      const path = freshPath();
      await writeFile(path, bytes);
      return exiftool.readRaw(path, { readArgs: ['-G1', '-struct'], useMWG: false });
    },
  };
}
