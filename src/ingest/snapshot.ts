import { open, type FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { validate as isUuid } from 'uuid';
import { unlessMissing } from '../common/errors';
import type { OtherFiles } from '../files/other-files';
import type { Progress } from '../files/staging/staging';
import { SMALL_FILE_BYTES } from '../files/staging/upload-check';

/** A zero, which no JPEG begins with, and an upload's id or more zeros. */
const PLACEHOLDER_HEAD_BYTES = 37;
const ZEROS = Buffer.alloc(64 * 1024);

/**
 * Stands in a home for a large file that is not a JPEG: a hole of its size, which names the kept
 * file if there is one. So removing that file frees its space, however this is renamed.
 */
export async function writePlaceholder(path: string, size: number, keptId = ''): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.write(`\0${keptId}`);
    await file.truncate(size);
  } finally {
    await file.close();
  }
}

/** What a name held at one moment. Files only grow or are replaced, so no later upload changes it. */
export class Snapshot {
  static readonly EMPTY = new Snapshot(undefined, 0);

  private constructor(
    /** A kept file is opened only when it is read, so that removing it frees its space. */
    private file: FileHandle | { keptAt: string } | undefined,
    readonly size: number,
    readonly keptId?: string,
    /** What a client is told. */
    readonly shownSize = size,
  ) {}

  static async ofFile(path: string, otherFiles: OtherFiles): Promise<Snapshot | undefined> {
    const file = await open(path).catch(unlessMissing);
    if (!file) return undefined;
    const head = Buffer.alloc(PLACEHOLDER_HEAD_BYTES);
    const [{ size }] = await Promise.all([file.stat(), file.read(head, 0, head.length, 0)]).catch(
      async (error: unknown) => {
        await file.close();
        throw error;
      },
    );
    if (size <= SMALL_FILE_BYTES || head[0] !== 0) return new Snapshot(file, size);
    await file.close();
    const keptId = head.toString('latin1', 1);
    if (!isUuid(keptId)) return new Snapshot(undefined, size);
    return new Snapshot({ keptAt: otherFiles.pathOf(keptId) }, size, keptId);
  }

  /** Undefined if the upload has failed and left no file. */
  static async ofUpload(progress: Progress): Promise<Snapshot | undefined> {
    const { path, size, reachedEnd } = await progress();
    const file = await open(path).catch(unlessMissing);
    // A client that finds its file at full size takes it as sent, but this may yet make no job.
    return file && new Snapshot(file, size, undefined, reachedEnd ? size - 1 : size);
  }

  /** Undefined unless those bytes were kept. The stream is good until `close`. */
  async read(start: number, end: number): Promise<Readable | undefined> {
    if (this.file && 'keptAt' in this.file)
      this.file = await open(this.file.keptAt).catch(unlessMissing);
    const { file } = this;
    if (!file || (await file.stat()).size < end) return undefined;
    return start < end
      ? file.createReadStream({ start, end: end - 1, autoClose: false })
      : Readable.from([]);
  }

  async close(): Promise<void> {
    if (this.file && 'close' in this.file) await this.file.close();
  }
}

/** In place of bytes that were not kept. */
export function zeros(length: number): Readable {
  function* pieces(): Generator<Buffer> {
    for (let left = length; left > 0; left -= ZEROS.length) yield ZEROS.subarray(0, left);
  }
  return Readable.from(pieces(), { objectMode: false });
}
