import { createHash, randomUUID } from 'node:crypto';
import { link, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Content } from '../common/content';
import { save, sizeOf } from '../common/content-file';
import { unlessMissing } from '../common/errors';
import { syncFolder } from '../common/sync-folder';
import type { Shown } from '../domain/jobs/events';
import { appearanceOf } from '../jpeg/appearance';
import { readHeader } from '../jpeg/read-header';
import type { DiskSpace } from './disk-space';
import type { Resizer } from './resizing/resizer';

export const GALLERIES_FOLDER = 'galleries';

/** The long edges of what the page shows. Each is made from the one before. */
const PREVIEWS = { large: 2000, small: 900 } as const;
export type GalleryFileKind = 'full' | keyof typeof PREVIEWS;

/** Each gallery's own copies, with their previews. */
export class Galleries {
  readonly #root: string;

  constructor(
    dataDir: string,
    private readonly deps: { resizer: Resizer; disk: Pick<DiskSpace, 'requireReserve'> },
  ) {
    this.#root = join(dataDir, GALLERIES_FOLDER);
  }

  /** No part of a name reaches the file system. */
  pathOf(galleryId: number, name: string, kind: GalleryFileKind): string {
    const id = createHash('sha256').update(name).digest('hex').slice(0, 32);
    return join(this.#root, String(galleryId), `${id}-${kind}.jpg`);
  }

  /** The paths of all its files. */
  async filesOf(galleryId: number): Promise<Set<string>> {
    const folder = join(this.#root, String(galleryId));
    return new Set((await readdir(folder).catch(unlessMissing))?.map((name) => join(folder, name)));
  }

  async ids(): Promise<number[]> {
    return ((await readdir(this.#root).catch(unlessMissing)) ?? [])
      .map(Number)
      .filter(Number.isInteger);
  }

  async remove(galleryId: number): Promise<void> {
    await rm(join(this.#root, String(galleryId)), { recursive: true, force: true });
  }

  async put(
    galleryId: number,
    name: string,
    content: Content,
    signal: AbortSignal,
    beforeShowing: () => void,
  ): Promise<Omit<Shown, 'caption'>> {
    const { resizer, disk } = this.deps;
    await disk.requireReserve();
    const folder = dirname(this.pathOf(galleryId, name, 'full'));
    if (await mkdir(folder, { recursive: true }))
      await Promise.all([this.#root, dirname(this.#root)].map(syncFolder));
    const draftId = randomUUID();
    const draftOf = (kind: GalleryFileKind) => join(folder, `${draftId}-${kind}.part`);
    const kinds = ['small', 'large', 'full'] as const;
    try {
      const keep = () => save(content, draftOf('full'));
      // An original is synced and never changes, so a link to it costs nothing.
      await (content.head ? keep() : link(content.path, draftOf('full')).catch(keep));
      for (const [from, kind] of [
        ['full', 'large'],
        ['large', 'small'],
      ] as const) {
        const size = { long_edge: PREVIEWS[kind], quality: 80, color: 'srgb' } as const;
        await resizer.make({ source: draftOf(from), size, target: draftOf(kind) }, signal);
      }
      signal.throwIfAborted();
      beforeShowing();
      for (const kind of kinds) await rename(draftOf(kind), this.pathOf(galleryId, name, kind));
      await syncFolder(folder);
    } finally {
      await Promise.all(kinds.map((kind) => rm(draftOf(kind), { force: true })));
    }
    const { width, height } = appearanceOf((await readHeader(content)).segments);
    return { width, height, size: await sizeOf(content) };
  }
}
