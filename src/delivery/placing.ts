import { createHash } from 'node:crypto';
import { REFUSAL_PAUSES_MS } from '../domain/deliveries/fault';
import { ServerRefusal } from './connection';
import { FolderWriter, refusalOf, type Placing } from './folder-writer';
import type { LocalFile } from './local-file';
import type { OutgoingFile } from './types';

/**
 * The same for the same real name, so that a repeat overwrites what a cut transfer left. It has no
 * `.jpg` in it for a poller to match, and no leading dot, which some servers forbid.
 */
export function temporaryName(name: string): string {
  const stem = name.replace(/\..*/s, '').replace(/\W/g, '_').slice(0, 40);
  return `${stem}_${createHash('sha256').update(name).digest('hex').slice(0, 12)}.part`;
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
    this.#temporary = temporaryName(outgoing.remoteName);
  }

  async directly(): Promise<string> {
    const result = await this.#underAnyName((name) => this.#writer.store(name, false));
    if (result instanceof ServerRefusal) throw result;
    return result;
  }

  /** So that the real name never shows a part of the file, if the server lets us. */
  async atomically(): Promise<string> {
    const { session, habits, setback } = this.placing;
    const notStored = await this.#storeTemporary();
    if (notStored && (notStored.retryable || notStored.reason === 'full')) throw notStored;
    if (notStored) {
      this.#throwIfItMayPass(notStored);
    } else {
      const result = await this.#rename();
      if (!(result instanceof ServerRefusal)) return result;
      setback.waiting = undefined;
      const isRemoved = await session.connection.remove(this.#temporary);
      if (!isRemoved) habits.useRealNames(setback, result.reason !== 'busy');
    }
    const name = await this.directly();
    // Only now do we know that the temporary name was at fault, and not the file or the folder.
    habits.useRealNames(setback, false);
    return name;
  }

  async #storeTemporary(): Promise<ServerRefusal | undefined> {
    const { session, file, setback } = this.placing;
    const identity = identityOf(file);
    const isThere =
      setback.waiting === identity &&
      (await session.connection.sizeOf(this.#temporary)) === file.size;
    if (isThere) return undefined;
    setback.waiting = undefined;
    const refusal = await refusalOf(this.#writer.store(this.#temporary, true));
    if (!refusal) setback.waiting = identity;
    return refusal;
  }

  /** Gives the refusal where renaming is not to be tried again. */
  async #rename(): Promise<string | ServerRefusal> {
    const { session, habits } = this.placing;
    for (let tries = 0; ; tries++) {
      const result = await this.#underAnyName((name) => this.#writer.rename(this.#temporary, name));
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

  /** Servers refuse a name in every way, so only another name shows that it was the name. */
  async #underAnyName(place: (name: string) => Promise<void>): Promise<string | ServerRefusal> {
    const { remoteName, otherNames = [] } = this.outgoing;
    const first = await refusalOf(place(remoteName));
    if (!first) return remoteName;
    let latest = first;
    for (const reserve of otherNames) {
      if (!mayBeForItsName(latest)) break;
      const name = await reserve();
      const refusal = await refusalOf(place(name));
      if (!refusal) return name;
      latest = refusal;
    }
    return mayBeForItsName(latest) ? first : latest;
  }
}

function mayBeForItsName({ reason, retryable, midTransfer, step }: ServerRefusal): boolean {
  if (reason === 'name') return true;
  const isUnexplained = reason === 'other' || reason === 'target';
  return isUnexplained && step === 'transfer' && !retryable && !midTransfer;
}

function identityOf({ path, size, head }: LocalFile): string {
  return createHash('sha256')
    .update(`${path} ${size}`)
    .update(head ?? '')
    .digest('hex');
}
