import { ServerRefusal, Unconfirmed } from './connection';
import type { FolderHabits, Setback } from './folder-habits';
import type { FolderSession } from './folder-session';
import type { LocalFile } from './local-file';
import { DeliveryError, type OutgoingFile } from './types';
import { failure } from './wording';

const LOOKS = 3;

/** One picture on its way into one folder. */
export interface Placing extends Pick<OutgoingFile, 'onNoReturn' | 'onOverwrite'> {
  session: FolderSession;
  file: LocalFile;
  habits: FolderHabits;
  setback: Setback;
  /** Whether an earlier version may be there under its real name. */
  replaces: boolean;
  lookAgainMs: number;
}

/** Stores and renames a file, and finds out what happened where the server's word is missing or wrong. */
export class FolderWriter {
  constructor(private readonly placing: Placing) {}

  /** Replaces any file of that name. */
  async store(name: string, isTemporary: boolean): Promise<void> {
    const { session, onOverwrite } = this.placing;
    if (!isTemporary) onOverwrite?.(name);
    let refusal = await refusalOf(this.#upload(name, isTemporary));
    if (refusal?.reason === 'exists' && (await session.connection.remove(name))) {
      refusal = await refusalOf(this.#upload(name, isTemporary));
    }
    if (!refusal) return;
    if (refusal.midTransfer) await this.#removePart(name);
    throw refusal;
  }

  /** `mayGuess` that a file is in the way, where the server refuses without a reason. */
  async rename(from: string, to: string, mayGuess: boolean): Promise<void> {
    const refusal = await refusalOf(this.#rename(from, to));
    if (!refusal) return;
    // Windows and SFTP servers do not rename onto an existing file.
    const inTheWay = refusal.reason === 'exists' || (refusal.reason === 'target' && mayGuess);
    if (inTheWay) this.placing.onOverwrite?.(to);
    if (!inTheWay || !(await this.placing.session.connection.remove(to))) throw refusal;
    await this.#rename(from, to);
  }

  /** Runs a step that calls `commit` once it can no longer be taken back. */
  async #committing(name: string, step: (commit: () => void) => Promise<void>): Promise<void> {
    let undo: ((wasRefused: boolean) => void) | undefined;
    try {
      await step(() => (undo ??= this.placing.onNoReturn?.(name)));
    } catch (error) {
      undo?.(error instanceof ServerRefusal);
      throw error;
    }
  }

  #upload(name: string, isTemporary: boolean): Promise<void> {
    return this.#committing(name, (commit) =>
      this.#transfer(name, isTemporary, isTemporary ? undefined : commit),
    );
  }

  async #transfer(name: string, isTemporary: boolean, onLastByte?: () => void): Promise<void> {
    const { session, file, habits, setback, replaces } = this.placing;
    const stored = { content: file.identity, name };
    try {
      await session.connection.upload({ ...file, onLastByte }, name);
      setback.stored = stored;
    } catch (error) {
      if (!(error instanceof ServerRefusal)) setback.stored = stored;
      if (!(error instanceof Unconfirmed)) throw error;
      // Firewalls drop the silent control connection during a long transfer, and would on a repeat.
      const seen = await this.#lookAnew(async () => ({ size: await this.#finalSizeOf(name) }));
      const size = seen?.size;
      const mayBeOldVersion = replaces && !isTemporary && !error.wasRead;
      if (size === file.size && !mayBeOldVersion) return;
      // Where it cannot be in place, only a copy that a reachable server has read counts as one.
      const isLinkAtFault = isTemporary && habits.renames && !(seen && error.wasRead);
      const isCut = (size ?? Infinity) < file.size || isLinkAtFault;
      throw isCut ? new DeliveryError('transfer', error.message, true) : error;
    }
    await this.#checkSize(name, isTemporary);
  }

  /** FTP carries no length, so a server confirms a transfer that something on the way has closed early. */
  async #checkSize(name: string, isTemporary: boolean): Promise<void> {
    const { session, file, habits, setback } = this.placing;
    if (session.connection.confirmsEachByte) return;
    const size = await this.#sizeAfterUpload(name, isTemporary).catch((error: unknown) => {
      // Under its real name the picture has been confirmed, and must not go again for want of a size.
      if (isTemporary) throw error;
      return undefined;
    });
    if (size === file.size) habits.sizes = 'right';
    if (size === undefined || size >= file.size) return;
    const isRepeat = size === setback.shortSize;
    if (size === 0 && isRepeat && habits.sizes === 'unknown') habits.sizes = 'zero';
    if (size === 0 && habits.sizes === 'zero') return;
    setback.shortSize = size;
    if (!isTemporary) await this.#removePart(name);
    session.connection.destroy();
    const cause = `only ${size} of ${file.size} bytes reached the server`;
    // A cut hardly falls at the same byte twice, and under its real name each try may be picked up.
    throw failure('transfer', cause, isTemporary || !isRepeat);
  }

  /** A server that has given sizes before must have its reasons, so its word alone counts only for a second upload. */
  async #sizeAfterUpload(name: string, isTemporary: boolean): Promise<number | undefined> {
    const { session, habits, setback, lookAgainMs } = this.placing;
    for (let looks = 0; looks < LOOKS; looks++) {
      if (looks > 0) await session.pause(looks * lookAgainMs);
      const size = await session.connection.sizeOf(name, isTemporary);
      if (size !== undefined || !isTemporary || habits.sizes !== 'right') return size;
    }
    if (setback.hadNoSize) {
      habits.sizes = 'unknown';
      return undefined;
    }
    setback.hadNoSize = true;
    session.connection.destroy();
    throw failure('transfer', 'the server does not say how much of the file it has', true);
  }

  #rename(from: string, to: string): Promise<void> {
    return this.#committing(to, (commit) => {
      commit();
      return this.#renameAndConfirm(from, to);
    });
  }

  async #renameAndConfirm(from: string, to: string): Promise<void> {
    const { session, file, setback, replaces } = this.placing;
    try {
      await session.connection.rename(from, to);
    } catch (error) {
      if (!(error instanceof Unconfirmed)) throw error;
      const sizes = await this.#lookAnew(async () => ({
        from: await session.connection.sizeOf(from),
        to: await session.connection.sizeOf(to),
      }));
      if (sizes?.from !== undefined) throw new DeliveryError('transfer', error.message, true);
      setback.isWaiting = false;
      // A corrected caption is often as long as the wrong one.
      if (sizes?.to !== file.size || replaces) throw error;
    }
  }

  /** On a new connection. Undefined if none can be had. */
  async #lookAnew<Result>(look: () => Promise<Result>): Promise<Result | undefined> {
    const { session, lookAgainMs } = this.placing;
    for (let tries = 0; tries < LOOKS; tries++) {
      await session.pause(tries * lookAgainMs);
      try {
        await session.reconnect();
        return await look();
      } catch (error) {
        if (!(error instanceof DeliveryError && error.retryable)) break;
      }
    }
    return undefined;
  }

  /** A slow server may still be reading what we sent. */
  async #finalSizeOf(name: string): Promise<number | undefined> {
    const { session, file, lookAgainMs } = this.placing;
    for (let before: number | undefined; ;) {
      const size = await session.connection.sizeOf(name);
      if (size === undefined || size >= file.size || size === before) return size;
      before = size;
      await session.pause(lookAgainMs);
    }
  }

  async #removePart(name: string): Promise<void> {
    const { session, file } = this.placing;
    const { connection } = session;
    try {
      if (((await connection.sizeOf(name)) ?? Infinity) < file.size) await connection.remove(name);
    } catch {
      // The fault that brought us here says more than this failure would.
    }
  }
}

export async function refusalOf(work: Promise<void>): Promise<ServerRefusal | undefined> {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (error instanceof ServerRefusal) return error;
    throw error;
  }
}
