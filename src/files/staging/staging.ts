import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, mkdir, open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { LRUCache } from 'lru-cache';
import { DiskSpace, explainFullDisk } from '../disk-space';
import { BATCH_BYTES, Batches } from './batches';
import { Checks, type RunningCheck } from './checks';
import { StagedFile } from './staged-file';
import {
  interruption,
  outcomeOf,
  type Findings,
  type Interim,
  type StagedPicture,
  type UploadRefusal,
} from './upload-check';

export const STAGING_FOLDER = 'staging';

/** Other processes stage in the same folder, so only age shows that a file was left by a crash. */
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

/** A file in the staging folder, which the caller moves away or discards. */
export interface Staged extends Interim {
  path: string;
  size: number;
  /** Whether an image was begun and not ended, such as a gain map after the main one. */
  endsInsideImage: boolean;
  /** The file has only the first of its bytes. */
  isCutShort: boolean;
  outcome: StagedPicture | UploadRefusal;
}

/** Tells what has come of an upload by now. */
export type Progress = () => Promise<Pick<Staged, 'path' | 'size' | 'reachedEnd'>>;

export interface Receiving {
  /** The part that a resumed upload has sent before. */
  earlier?: Readable;
  /** Whether what is not a JPEG is written whole and synced too. */
  keepsOther?: boolean;
  /** Awaited when the file exists and holds the earlier part. */
  onBegin?(progress: Progress): Promise<void>;
}

/** Receives, checks and syncs uploads, whatever protocol brought them. */
export class Staging {
  private readonly checks = new Checks();
  /** By their hash: where each was resumed. */
  private readonly takenForMixtures = new LRUCache<string, number>({ max: 1000 });

  private constructor(
    readonly folder: string,
    private readonly maxBytes: number,
    readonly disk: DiskSpace,
  ) {}

  static async open(
    dataDir: string,
    maxUploadBytes: number,
    minFreeBytes: number,
  ): Promise<Staging> {
    const folder = join(dataDir, STAGING_FOLDER);
    await mkdir(folder, { recursive: true });
    return new Staging(folder, maxUploadBytes, new DiskSpace(folder, minFreeBytes));
  }

  /** Rejects with `too_large` or `disk_full`, leaving no file, and `source` open for the reply. */
  async receive(source: Readable, receiving: Receiving = {}): Promise<Staged> {
    await this.disk.requireReserve();
    const path = this.newPath();
    try {
      const file = await open(path, 'wx');
      try {
        return await this.fill(file, path, source, receiving);
      } finally {
        await file.close();
      }
    } catch (error) {
      await this.discard(path);
      throw explainFullDisk(error);
    }
  }

  newPath(): string {
    return join(this.folder, randomUUID());
  }

  /** A second name for a file, which a new upload under the first cannot replace. */
  async pin(existing: string): Promise<string> {
    const path = this.newPath();
    await link(existing, path);
    return path;
  }

  /** Pins and checks a file that was received, and so synced, before. */
  async recheck(existing: string): Promise<Staged> {
    const path = await this.pin(existing);
    try {
      const check = this.checks.begin();
      const findings = await findingsOf(check, async () => {
        for await (const chunk of createReadStream(path, { highWaterMark: BATCH_BYTES }))
          await check.push([chunk as Buffer]);
      });
      return stagedAt(path, findings, false);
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
    handle: FileHandle,
    path: string,
    source: Readable,
    receiving: Receiving,
  ): Promise<Staged> {
    const { earlier, keepsOther = false } = receiving;
    const check = this.checks.begin();
    const { maxBytes, disk } = this;
    const file = new StagedFile(handle, check, { maxBytes, disk, keepsOther });
    let resumedAt = 0;
    let brokeOff: Error | undefined;
    const findings = await findingsOf(check, async () => {
      const failure = earlier && (await file.append(new Batches(earlier)));
      if (failure) throw failure;
      if (earlier) await check.resumeHere();
      resumedAt = file.size;
      const batches = new Batches(source);
      await receiving.onBegin?.(async () => {
        await batches.handled();
        return { path, size: file.size, reachedEnd: (await check.current()).reachedEnd };
      });
      brokeOff = await file.append(batches);
    });
    if (findings.reachedEnd && resumedAt > 0)
      findings.isSpliced ||= await this.isMixture(path, resumedAt, findings);
    if (findings.reachedEnd || (keepsOther && !file.isCutShort)) await handle.sync();
    const staged = stagedAt(path, findings, file.isCutShort);
    const isInterrupted = brokeOff && !findings.isSpliced;
    return isInterrupted ? { ...staged, outcome: interruption(staged.size) } : staged;
  }

  /** A fault before the resume is the picture's own, and so is one that a resume from elsewhere gave too. */
  private async isMixture(
    path: string,
    resumedAt: number,
    { sha256, trailerAt = Infinity }: Findings,
  ): Promise<boolean> {
    if ((this.takenForMixtures.get(sha256) ?? resumedAt) !== resumedAt) return false;
    const faultAt = (await this.checks.scanFaultIn(path)) ?? 0;
    const isMixture = faultAt >= resumedAt && faultAt < trailerAt;
    if (isMixture) this.takenForMixtures.set(sha256, resumedAt);
    return isMixture;
  }
}

async function findingsOf(check: RunningCheck, feed: () => Promise<void>): Promise<Findings> {
  await feed().catch((error: unknown) => {
    check.finish().catch(() => undefined);
    throw error;
  });
  return check.finish();
}

function stagedAt(path: string, findings: Findings, isCutShort: boolean): Staged {
  const { size, reachedEnd, isLargeOther, endsInsideImage } = findings;
  const outcome = outcomeOf(findings, path);
  return { path, size, reachedEnd, isLargeOther, endsInsideImage, isCutShort, outcome };
}
