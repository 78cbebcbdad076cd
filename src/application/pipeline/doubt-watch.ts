import type { OutgoingFile } from '../../delivery/types';
import type { Cut } from './transfer-watch';

/** A last step takes a round trip or two. One that takes longer may never be heard of again. */
const PATIENCE_MS = 1000;

/**
 * Follows a transfer, and calls `record` once it is not known what the destination has under the
 * picture's name. To note every transfer beforehand would cost each delivery a second synced write.
 */
export class DoubtWatch implements Pick<OutgoingFile, 'onNoReturn' | 'onOverwrite'> {
  /** The file that is in doubt, should the transfer end now. */
  #path: string | undefined;
  #isOverwriting = false;
  #timer: NodeJS.Timeout | undefined;
  #recording: Promise<void> | undefined;

  constructor(
    private readonly cut: Cut,
    private readonly hasEarlierFile: boolean,
    private readonly record: (path: string) => Promise<void>,
  ) {}

  readonly onOverwrite = (path: string): void => {
    if (!this.hasEarlierFile) return;
    this.#isOverwriting = true;
    this.#begin(path);
  };

  readonly onNoReturn = (path: string): ((wasRefused: boolean) => void) => {
    const resume = this.cut.postpone();
    this.#begin(path);
    return (wasRefused) => {
      if (wasRefused && !this.#isOverwriting) this.#calmDown();
      resume();
    };
  };

  /** Resolves when all is in the log, so that no doubt is recorded after the transfer's outcome. */
  async end(hasArrived: boolean): Promise<void> {
    if (!hasArrived) this.#raise();
    this.#calmDown();
    await this.#recording;
  }

  #begin(path: string): void {
    this.#path = path;
    this.#timer ??= setTimeout(() => this.#raise(), PATIENCE_MS);
  }

  #calmDown(): void {
    clearTimeout(this.#timer);
    [this.#path, this.#timer] = [undefined, undefined];
  }

  #raise(): void {
    if (this.#path === undefined) return;
    this.#recording ??= this.record(this.#path);
    // `end` passes a failure on.
    this.#recording.catch(() => undefined);
  }
}
