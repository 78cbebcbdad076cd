import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, mkdir, open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { AppError, systemCodeOf } from '../../common/errors';
import { requireFreeSpace } from '../free-space';
import { BATCH_BYTES, Batches } from './batches';
import { Checks, type RunningCheck } from './checks';
import {
  interruption,
  outcomeOf,
  type Findings,
  type StagedPicture,
  type UploadRefusal,
} from './upload-check';

/** Other processes stage in the same folder, so only age shows that a file was left by a crash. */
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
/** Over all running uploads together, so that many at once cannot eat the reserve unseen. */
const MOST_UNCHECKED_BYTES = 16 * 1024 * 1024;

/** A file in the staging folder, which the caller moves away or discards. */
export interface Staged {
  path: string;
  size: number;
  /** Whether it holds a JPEG's end marker, even if the transfer then broke off. */
  reachedEnd: boolean;
  /** Whether an image was begun and not ended, such as a gain map after the main one. */
  endsInsideImage: boolean;
  outcome: StagedPicture | UploadRefusal;
}

/** Receives, checks and syncs uploads, whatever protocol brought them. */
export class Staging {
  private bytesToNextCheck = 0;
  private readonly checks = new Checks();

  private constructor(
    readonly folder: string,
    private readonly maxBytes: number,
    private readonly minFreeBytes: number,
  ) {}

  static async open(
    dataDir: string,
    maxUploadBytes: number,
    minFreeBytes: number,
  ): Promise<Staging> {
    const folder = join(dataDir, 'staging');
    await mkdir(folder, { recursive: true });
    return new Staging(folder, maxUploadBytes, minFreeBytes);
  }

  /** Rejects with `disk_full`. `receive` checks too; this lets a protocol refuse before any data. */
  async checkRoom(): Promise<void> {
    const room = await requireFreeSpace(this.folder, this.minFreeBytes);
    this.bytesToNextCheck = Math.min(room / 2, MOST_UNCHECKED_BYTES);
  }

  /**
   * Writes `earlier`, the part that a resumed upload already sent, and then `source` to a new file.
   * Rejects with `too_large` or `disk_full`, leaving no file, and `source` open for the reply.
   */
  async receive(source: Readable, earlier?: Readable): Promise<Staged> {
    await this.checkRoom();
    const path = join(this.folder, randomUUID());
    try {
      const file = await open(path, 'wx');
      try {
        return await this.fill(file, path, source, earlier);
      } finally {
        await file.close();
      }
    } catch (error) {
      await this.discard(path);
      throw explainFullDisk(error);
    }
  }

  /** A second name for a file, which a new upload under the first cannot replace. */
  async pin(existing: string): Promise<string> {
    const path = join(this.folder, randomUUID());
    await link(existing, path);
    return path;
  }

  /** Pins and checks a file that was received, and so synced, before. */
  async recheck(existing: string): Promise<Staged> {
    const path = await this.pin(existing);
    try {
      const findings = await this.check(async (check) => {
        for await (const chunk of createReadStream(path, { highWaterMark: BATCH_BYTES }))
          await check.push([chunk as Buffer]);
      });
      return stagedAt(path, findings);
    } catch (error) {
      await this.discard(path);
      throw error;
    }
  }

  async discard(path: string): Promise<void> {
    await rm(path, { force: true });
  }

  async removeAbandoned(now: number): Promise<void> {
    for (const name of await readdir(this.folder)) {
      const path = join(this.folder, name);
      const changedAt = (await stat(path).catch(() => undefined))?.ctimeMs ?? now;
      if (now - changedAt > ABANDONED_AFTER_MS) await this.discard(path);
    }
  }

  async close(): Promise<void> {
    await this.checks.close();
  }

  private async fill(
    file: FileHandle,
    path: string,
    source: Readable,
    earlier?: Readable,
  ): Promise<Staged> {
    let brokeOff: Error | undefined;
    const findings = await this.check(async (check) => {
      const failure = earlier && (await this.copy(earlier, file, check));
      if (failure) throw failure;
      if (earlier) await check.resumeHere();
      brokeOff = await this.copy(source, file, check);
    });
    if (findings.isHollow) {
      await file.truncate(0);
      await file.truncate(findings.size);
    }
    const staged = stagedAt(path, findings);
    if (staged.reachedEnd) await file.sync();
    return brokeOff ? { ...staged, outcome: interruption(staged.size) } : staged;
  }

  private async check(feed: (check: RunningCheck) => Promise<void>): Promise<Findings> {
    const check = this.checks.begin();
    await feed(check).catch((error: unknown) => {
      check.finish().catch(() => undefined);
      throw error;
    });
    return check.finish();
  }

  /** Resolves with the error if `source` broke off. Only a failure of our own rejects. */
  private async copy(
    source: Readable,
    file: FileHandle,
    check: RunningCheck,
  ): Promise<Error | undefined> {
    const batches = new Batches(source);
    for await (const chunks of batches) {
      const bytes = chunks.reduce((sum, { length }) => sum + length, 0);
      if (check.size + bytes > this.maxBytes) throw tooLarge(this.maxBytes);
      const written = check.isHollow ? undefined : append(file, chunks, bytes);
      await Promise.all([written, check.push(chunks)]);
      if (written) this.bytesToNextCheck -= bytes;
      // It rises only after a pass, so on a full disk every other upload stops at its next batch.
      if (this.bytesToNextCheck <= 0) await this.checkRoom();
    }
    return batches.failure;
  }
}

function stagedAt(path: string, findings: Findings): Staged {
  const { size, verdict, endsInsideImage } = findings;
  const reachedEnd = verdict.kind === 'whole';
  return { path, size, reachedEnd, endsInsideImage, outcome: outcomeOf(findings, path) };
}

async function append(file: FileHandle, chunks: Buffer[], bytes: number): Promise<void> {
  const { bytesWritten } = await file.writev(chunks);
  // A disk that fills up takes a part without complaint. Writing the rest gives the error.
  if (bytesWritten < bytes) await file.writeFile(Buffer.concat(chunks).subarray(bytesWritten));
}

function tooLarge(maxBytes: number): AppError {
  return new AppError('too_large', `The file is larger than the limit of ${maxBytes} bytes`);
}

/** KeyedMutex the system's out-of-space errors into `disk_full`, and returns any other as it is. */
export function explainFullDisk(error: unknown): unknown {
  const code = systemCodeOf(error);
  return code === 'ENOSPC' || code === 'EDQUOT'
    ? new AppError('disk_full', "The server's disk is full; send it again later", { cause: error })
    : error;
}
