import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { AppError, messageOf } from '../../common/errors';
import { KeyedMutex } from '../../common/keyed-mutex';
import { closedObject } from '../../common/schema';

const PIXELS = { large: 800, small: 240 };
export type ThumbnailSize = keyof typeof PIXELS;

export const thumbnailQuerySchema = closedObject({
  size: z
    .enum(['large', 'small'])
    .optional()
    .meta({ description: 'At most 800 px, or 240 px. `large` unless given.' }),
});

/** A cache of thumbnails. Each is made when first asked for, and one at a time, so none is in a delivery's way. */
export class Thumbnails {
  readonly #root: string;
  readonly #mutex = new KeyedMutex();

  constructor(dataDir: string) {
    this.#root = join(dataDir, 'thumbnails');
  }

  /** The thumbnail's path. `original` is asked only if it has to be made. */
  async of(jobId: string, size: ThumbnailSize, original: () => Promise<string>): Promise<string> {
    const path = this.#pathOf(jobId, size);
    if (await isCached(path)) return path;
    const source = await original();
    await this.#mutex.run('render', async () => {
      if (await isCached(path)) return;
      // libvips is large, and most processes never need it.
      const { renderThumbnail } = await import('./render.js');
      const bytes = await renderThumbnail(source, PIXELS[size]).catch((cause: unknown) => {
        const reason = messageOf(cause).replaceAll(source, 'the file');
        throw new AppError('invalid', `The picture cannot be drawn: ${reason}`, { cause });
      });
      const draft = `${path}.${randomUUID()}`;
      await mkdir(dirname(path), { recursive: true });
      await writeFile(draft, bytes);
      await rename(draft, path);
    });
    return path;
  }

  async remove(jobId: string): Promise<void> {
    await Promise.all(
      [this.#pathOf(jobId, 'large'), this.#pathOf(jobId, 'small')].map((path) =>
        rm(path, { force: true }),
      ),
    );
  }

  #pathOf(jobId: string, size: ThumbnailSize): string {
    return join(this.#root, jobId.slice(-2), `${jobId}-${size}.jpg`);
  }
}

/** They are not synced, so a power cut can leave one empty. */
async function isCached(path: string): Promise<boolean> {
  return stat(path).then(
    ({ size }) => size > 0,
    () => false,
  );
}
