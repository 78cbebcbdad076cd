import { access, link, mkdir, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { validate as isUuid } from 'uuid';
import { unlessMissing } from '../common/errors';
import { syncFolder } from '../common/sync-folder';

/** A folder of hard links to uploads, each under the id of its entry in the upload log. */
export class LinkedFiles {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  pathOf(uploadId: string): string {
    return join(this.#root, uploadId);
  }

  /** `source` must be synced already, and on the same file system. */
  async keep(uploadId: string, source: string): Promise<void> {
    if (await mkdir(this.#root, { recursive: true })) await syncFolder(dirname(this.#root));
    await link(source, this.pathOf(uploadId));
    await syncFolder(this.#root);
  }

  async has(uploadId: string): Promise<boolean> {
    const found = access(this.pathOf(uploadId)).then(() => true);
    return (await found.catch(unlessMissing)) ?? false;
  }

  /** Oldest first, as ids sort by time. */
  async ids(): Promise<string[]> {
    return ((await readdir(this.#root).catch(unlessMissing)) ?? []).filter(isUuid).sort();
  }

  async remove(uploadId: string): Promise<void> {
    await rm(this.pathOf(uploadId), { force: true });
  }
}
