import { createHash } from 'node:crypto';
import { access, constants, stat } from 'node:fs/promises';
import type { Content } from '../common/content';
import { messageOf, systemCodeOf } from '../common/errors';
import { FileCache, type Loan } from './file-cache';
import { failure } from './wording';

export interface LocalFile extends Content {
  /** Of all that is sent. */
  size: number;
  /** The same for each attempt to send this content, and another for each version. */
  identity: string;
  /** The whole of `path`, if it is in memory already. */
  loaded?: readonly Buffer[];
  /** Called whenever a transfer takes more of it. */
  onProgress?: () => void;
  /** Called when a transfer has taken the last of it. */
  onLastByte?: () => void;
}

/** Our copies of the pictures, made ready for sending. */
export class LocalFiles {
  readonly #cache = new FileCache();

  /** The file may be read only until `send` has settled. */
  async use<Result>(content: Content, send: (file: LocalFile) => Promise<Result>): Promise<Result> {
    const { path, head, start = 0 } = content;
    const { bytes, loan } = await this.#open(path, start);
    const size = (head?.length ?? 0) + bytes - start;
    let isDone = false;
    try {
      const result = await send({
        path,
        head,
        start,
        size,
        identity: createHash('sha256')
          .update(`${path} ${size}`)
          .update(head ?? '')
          .digest('hex'),
        loaded: loan?.blocks,
      });
      isDone = true;
      return result;
    } finally {
      loan?.end(isDone);
    }
  }

  async #open(path: string, start: number): Promise<{ bytes: number; loan: Loan | undefined }> {
    try {
      const stats = await stat(path);
      if (stats.size < start) throw new Error('it is cut short');
      const loan = await this.#cache.lend(path, stats);
      if (!loan) await access(path, constants.R_OK);
      return { bytes: stats.size, loan };
    } catch (error) {
      const cause = `our copy of the picture cannot be read (${systemCodeOf(error) ?? messageOf(error)})`;
      throw failure('transfer', cause, true);
    }
  }
}
