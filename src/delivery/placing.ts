import { createHash } from 'node:crypto';
import { REFUSAL_PAUSES_MS } from '../domain/deliveries/fault';
import { isForbiddenOnWindows } from '../domain/destinations/remote-names';
import { ServerRefusal } from './connection';
import { FolderWriter, refusalOf, type Placing } from './folder-writer';
import type { OutgoingFile } from './types';

/**
 * The same for the same name and content, so that a repeat overwrites what a cut transfer left, and
 * a stalled one that wakes up cannot write into another version. It has no `.jpg` in it for a
 * poller to match, and no leading dot, which some servers forbid.
 */
export function temporaryName(name: string, content = ''): string {
  const stem = name.replace(/\..*/s, '').replace(/\W/g, '_').slice(0, 40);
  return `${stem}_${createHash('sha256')
    .update(name + content)
    .digest('hex')
    .slice(0, 12)}.part`;
}

/** Chooses how a picture is put in place, and under which name. Both ways give that name. */
export class Placement {
  readonly #writer: FolderWriter;
  readonly #temporary: string;

  constructor(
    private readonly placing: Placing,
    private readonly outgoing: OutgoingFile,
    private readonly renamePausesMs: readonly number[],
  ) {
    this.#writer = new FolderWriter(placing);
    this.#temporary = temporaryName(outgoing.remoteName, placing.file.identity);
  }

  /** Removes what a failed upload of another version has left, which may still be open on the server. */
  async clearAway(): Promise<void> {
    const { session, file, setback } = this.placing;
    if (!setback.stored || setback.stored.content === file.identity) return;
    await session.connection.remove(setback.stored.name);
    Object.assign(setback, { stored: undefined, isWaiting: false, refusals: 0 });
  }

  async directly(): Promise<string> {
    const result = await this.#underAnyName((name) => this.#writer.store(name, false));
    if (result instanceof ServerRefusal) throw result;
    return result;
  }

  /** So that the real name never shows a part of the file, if the server lets us. */
  async atomically(): Promise<string> {
    const { session, habits, setback } = this.placing;
    const isWaiting = await this.#isWaiting();
    const notStored = isWaiting ? undefined : await this.#storeTemporary();
    if (notStored && (notStored.retryable || notStored.reason === 'full')) throw notStored;
    if (notStored) {
      this.#throwIfItMayPass(notStored);
    } else {
      const result = await this.#rename();
      if (!(result instanceof ServerRefusal)) return result;
      setback.isWaiting = false;
      // The server has cleared it away since, which says nothing about new files.
      if (isWaiting && (await this.#isTaken(result))) return this.atomically();
      const isRemoved = await session.connection.remove(this.#temporary);
      if (!isRemoved) habits.useRealNames(setback, result.reason !== 'busy');
    }
    const name = await this.directly();
    // Only now do we know that the temporary name was at fault, and not the file or the folder.
    habits.useRealNames(setback, false);
    return name;
  }

  /** Whether an earlier attempt has left this content whole under the temporary name. */
  async #isWaiting(): Promise<boolean> {
    const { session, file, setback } = this.placing;
    if (!setback.isWaiting) return false;
    return ((await session.connection.sizeOf(this.#temporary)) ?? file.size) === file.size;
  }

  async #storeTemporary(): Promise<ServerRefusal | undefined> {
    const { setback } = this.placing;
    setback.isWaiting = false;
    const refusal = await refusalOf(this.#writer.store(this.#temporary, true));
    setback.isWaiting = !refusal;
    return refusal;
  }

  /** Gives the refusal where renaming is not to be tried again. */
  async #rename(): Promise<string | ServerRefusal> {
    const { session, habits } = this.placing;
    for (let tries = 0; ; tries++) {
      const result = await this.#underAnyName((name) =>
        this.#writer.rename(this.#temporary, name, name === this.outgoing.remoteName),
      );
      if (!(result instanceof ServerRefusal)) {
        habits.renamed();
        return result;
      }
      if (result.reason === 'unsupported' || (await this.#isTaken(result))) return result;
      this.#throwIfItMayPass(result);
      const pauseMs = habits.known ? undefined : this.renamePausesMs[tries];
      if (pauseMs === undefined) return result;
      await session.pause(pauseMs);
    }
  }

  /** Some servers say "later" of a file that they have moved away. */
  async #isTaken({ reason }: ServerRefusal): Promise<boolean> {
    if (reason !== 'other') return false;
    return (await this.placing.session.connection.sizeOf(this.#temporary)) === undefined;
  }

  /** The picture's next attempt goes on from here, and others can use the connection meanwhile. */
  #throwIfItMayPass(refusal: ServerRefusal): void {
    const { habits, setback } = this.placing;
    const mayPass = refusal.retryable || refusal.reason === 'busy' || habits.renames;
    const isLast = setback.refusals >= REFUSAL_PAUSES_MS.length || this.outgoing.retry?.isLast;
    if (!mayPass || isLast) return;
    setback.refusals += 1;
    throw refusal;
  }

  async #underAnyName(place: (name: string) => Promise<void>): Promise<string | ServerRefusal> {
    const { remoteName, otherNames = [] } = this.outgoing;
    let name = remoteName;
    let refusal = await refusalOf(place(name));
    const first = refusal;
    for (const reserve of otherNames) {
      if (!refusal || !this.#isForItsName(refusal, name)) break;
      name = await reserve();
      refusal = await refusalOf(place(name));
    }
    if (!first || !refusal) return name;
    return refusal.reason === 'busy' || refusal.retryable ? refusal : first;
  }

  /** A refusal that passes must not garble a name, so without a sign it is the last thing to try. */
  #isForItsName({ reason, retryable, midTransfer, step }: ServerRefusal, name: string): boolean {
    if (reason === 'name') return true;
    const isUnexplained = reason === 'other' || reason === 'target';
    if (!isUnexplained || step !== 'transfer' || retryable || midTransfer) return false;
    return isForbiddenOnWindows(name) || (this.outgoing.retry?.isLast ?? false);
  }
}
