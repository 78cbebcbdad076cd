import { posix } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { v7 as timeOrderedId } from 'uuid';
import { now } from '../../common/time';
import { memoKeyOf } from '../../domain/memos/memo';
import { userNamed } from '../../domain/users/decider';
import type { Memos } from '../../files/memos';
import type { OtherFiles } from '../../files/other-files';
import type { Streams } from '../log/streams';
import type { UploadNote } from '../ports';

/** Some refusals cost their client nothing, so it may repeat them as fast as it can. */
const REPEAT_MS = 60_000;

/** Writes the upload log's entries for all that made no job. */
export class UploadNotes {
  readonly #recentLogins = new LRUCache<string, true>({ max: 10_000, ttl: REPEAT_MS });

  constructor(
    private readonly deps: { streams: Streams; otherFiles: OtherFiles; memos: Memos; log: Logger },
  ) {}

  /** As `IngestServices.note`. A camera may delete a file at its 226, so one that is kept must be listed. */
  async record(
    { file, memo, ...entry }: UploadNote,
    bundleId: number | null,
  ): Promise<string | undefined> {
    const { streams, otherFiles, memos, log } = this.deps;
    const uploadId = timeOrderedId();
    log.info({ ...entry, bundleId }, `Upload ${entry.outcome}`);
    if (file) await otherFiles.keep(uploadId, file);
    if (memo) {
      await memos.keep(uploadId, memo);
      const key = memoKeyOf({ userId: entry.userId, filename: posix.basename(entry.path ?? '') });
      await streams.memos.execute(key, () => [
        { type: 'MemoReceived', at: now(), memoId: uploadId },
      ]);
    }
    const noted = { ...entry, uploadId, bundleId, ...(file && { isFileKept: true as const }) };
    await streams.uploads
      .execute(uploadId, () => [{ type: 'UploadNoted', at: now(), ...noted }])
      .catch((error: unknown) => {
        if (file) throw error;
        log.warn({ err: error, ...entry }, 'Could not note an upload');
      });
    return file && uploadId;
  }

  /** In the background, or the time of the reply would tell which names exist. */
  refusedLogin(name: string, address: string, cause: string, mayRepeat = false): void {
    this.#refusedLogin(name, address, cause, mayRepeat).catch((error: unknown) =>
      this.deps.log.warn({ err: error, address }, 'Could not note a login'),
    );
  }

  async #refusedLogin(
    name: string,
    address: string,
    cause: string,
    mayRepeat: boolean,
  ): Promise<void> {
    const users = await this.deps.streams.users.load('all');
    const byFtpName = userNamed(users, 'ftpUsername', name);
    const user = byFtpName ?? userNamed(users, 'username', name);
    if (!user) return;
    const why = byFtpName
      ? cause
      : `"${user.username}" is the name for the desk; the FTP user name is "${user.ftpUsername}"`;
    const reason = `Login from ${address} failed: ${why}`;
    const key = `${user.id} ${reason}`;
    if (!mayRepeat && this.#recentLogins.has(key)) return;
    this.#recentLogins.set(key, true);
    const entry = { userId: user.id, path: null, address, size: 0, reason };
    await this.record({ ...entry, outcome: 'refused' }, null);
  }
}
