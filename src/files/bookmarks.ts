import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';

const bookmarkSchema = z.object({
  position: z.string(),
  eventId: z.string(),
  /** What its reader must look at again when it resumes. */
  ids: z.array(z.string()),
});

export type Bookmark = z.infer<typeof bookmarkSchema>;

/**
 * How far each reader of the log has come, kept apart from the read models so that a rebuild moves
 * none. Processes may share one, as any that was ever saved is a safe place to resume from.
 */
export class Bookmarks {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, 'bookmarks');
  }

  /** Undefined if it is missing or damaged, which costs its reader only time. */
  async load(name: string): Promise<Bookmark | undefined> {
    try {
      return bookmarkSchema.parse(JSON.parse(await readFile(this.#pathOf(name), 'utf8')));
    } catch {
      return undefined;
    }
  }

  async save(name: string, bookmark: Bookmark): Promise<void> {
    const draft = join(this.#folder, `.${randomUUID()}`);
    await mkdir(this.#folder, { recursive: true });
    try {
      await writeFile(draft, JSON.stringify(bookmark), { flush: true });
      await rename(draft, this.#pathOf(name));
    } finally {
      await rm(draft, { force: true });
    }
  }

  #pathOf(name: string): string {
    return join(this.#folder, `${name}.json`);
  }
}
