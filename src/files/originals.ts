import { link, mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { syncFolder } from '../common/sync-folder';

export const ORIGINALS_FOLDER = 'originals';

/** The uploads as they came, one file a job. Nothing ever writes to one. */
export class Originals {
  readonly #root: string;
  readonly #durableFolders = new Set<string>();

  constructor(dataDir: string) {
    this.#root = join(dataDir, ORIGINALS_FOLDER);
  }

  /** The id's random end spreads the files over 256 folders. */
  pathOf(jobId: string): string {
    return join(this.#root, jobId.slice(-2), `${jobId}.jpg`);
  }

  async remove(jobId: string): Promise<void> {
    await rm(this.pathOf(jobId), { force: true });
  }

  /** `source` must be synced already, and on the same file system. */
  async keep(jobId: string, source: string): Promise<void> {
    const path = this.pathOf(jobId);
    const folder = dirname(path);
    const isKnown = this.#durableFolders.has(folder);
    const isFirst = this.#durableFolders.size === 0;
    const parents = [...(isKnown ? [] : [this.#root]), ...(isFirst ? [dirname(this.#root)] : [])];
    if (!isKnown) await mkdir(folder, { recursive: true });
    await link(source, path);
    await Promise.all([folder, ...parents].map(syncFolder));
    this.#durableFolders.add(folder);
  }
}
