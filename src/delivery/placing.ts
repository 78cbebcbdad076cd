import { createHash } from 'node:crypto';
import { ServerRefusal, Unconfirmed, type Connection } from './connection';
import type { LocalFile } from './local-file';

/** What we have learnt about temporary names in one remote folder. */
export class FolderHabits {
  private renames = false;
  private realNamesUntil = 0;
  private busyRenames = 0;

  get wantsRealNames(): boolean {
    return Date.now() < this.realNamesUntil;
  }

  get known(): boolean {
    return this.renames || this.wantsRealNames;
  }

  renamed(): void {
    this.renames = true;
    this.busyRenames = 0;
  }

  /** Counts a "try again later", and says whether to believe it. */
  believesBusy(): boolean {
    this.busyRenames += 1;
    return this.busyRenames < 3;
  }

  /** A refusal may be a passing fault, so we ask again in an hour, unless asking leaves a stray. */
  useRealNames({ strayLeft }: { strayLeft: boolean }): void {
    this.renames = false;
    const until = strayLeft ? Infinity : Date.now() + 3_600_000;
    this.realNamesUntil = Math.max(this.realNamesUntil, until);
  }
}

/**
 * The same for the same real name, so that a repeat overwrites what a cut transfer left. It has no
 * `.jpg` in it for a poller to match, and no leading dot, which some servers forbid.
 */
export function temporaryName(name: string): string {
  const stem = name.replace(/\..*/s, '').replace(/\W/g, '_').slice(0, 40);
  return `${stem}_${createHash('sha256').update(name).digest('hex').slice(0, 12)}.part`;
}

/** The session in which a file is placed. */
export interface FolderSession {
  readonly connection: Connection;
  /** Replaces a lost connection with a new one in the same folder. */
  reconnect(): Promise<void>;
}

/** Puts the file in place so that the real name never shows a part of it, if the server lets us. */
export async function placeAtomically(
  session: FolderSession,
  file: LocalFile,
  name: string,
  habits: FolderHabits,
): Promise<void> {
  const temporary = temporaryName(name);
  const uploaded = await refusalOf(placeDirectly(session, file, temporary));
  if (uploaded && (uploaded.retryable || uploaded.reason === 'full')) throw uploaded;
  if (!uploaded) {
    const { connection } = session;
    const refusal = await renameOver(connection, temporary, name);
    if (!refusal) {
      habits.renamed();
      return;
    }
    // Some servers say "later" of a file that they have taken, or of a rename they never allow.
    const busy = refusal.retryable && (await connection.sizeOf(temporary)) !== undefined;
    if (busy && habits.believesBusy()) throw refusal;
    if (!(await connection.remove(temporary))) habits.useRealNames({ strayLeft: true });
  }
  await placeDirectly(session, file, name);
  // Only now do we know that the temporary name was at fault, and not the file or the folder.
  habits.useRealNames({ strayLeft: false });
}

/** Uploads under the given name, replacing any file of that name. */
export async function placeDirectly(
  session: FolderSession,
  file: LocalFile,
  name: string,
): Promise<void> {
  let refusal = await refusalOf(upload(session, file, name));
  if (refusal?.reason === 'exists' && (await session.connection.remove(name))) {
    refusal = await refusalOf(upload(session, file, name));
  }
  if (!refusal) return;
  if (refusal.midTransfer) await removePart(session.connection, file, name);
  throw refusal;
}

async function upload(session: FolderSession, file: LocalFile, name: string): Promise<void> {
  try {
    await session.connection.upload(file, name);
  } catch (error) {
    if (!(error instanceof Unconfirmed)) throw error;
    // Firewalls drop the silent control connection during a long transfer, and would on a repeat.
    const size = await session.reconnect().then(
      () => session.connection.sizeOf(name),
      () => undefined,
    );
    if (size !== file.size) throw error;
  }
}

async function removePart(connection: Connection, file: LocalFile, name: string): Promise<void> {
  try {
    if (((await connection.sizeOf(name)) ?? Infinity) < file.size) await connection.remove(name);
  } catch {
    // The refusal that brought us here says more than this failure would.
  }
}

async function renameOver(
  connection: Connection,
  from: string,
  to: string,
): Promise<ServerRefusal | undefined> {
  const refusal = await refusalOf(connection.rename(from, to));
  // Windows and SFTP servers do not rename onto an existing file.
  const inTheWay = refusal?.reason === 'exists' || refusal?.reason === 'target';
  if (!inTheWay || !(await connection.remove(to))) return refusal;
  return refusalOf(connection.rename(from, to));
}

async function refusalOf(work: Promise<void>): Promise<ServerRefusal | undefined> {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (error instanceof ServerRefusal) return error;
    throw error;
  }
}
