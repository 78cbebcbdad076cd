import { Thread } from '../../common/thread';
import { BATCH_BYTES } from './batches';
import type { Findings, Interim } from './upload-check';

/** Room for a batch and the chunk that filled it. */
const SPARE_BYTES = BATCH_BYTES + 128 * 1024;
const KEPT_SPARES = 8;

export type Request =
  | { id: number; step: 'push'; buffer: ArrayBuffer; length: number }
  | { id: number; step: 'resume' | 'finish' }
  | { step: 'count blocks'; path: string };

interface Pushed {
  buffer: ArrayBuffer;
  interim: Interim;
}

type CheckThread = Thread<Request, unknown>;

/** Runs each `UploadCheck` off the main thread, where hashing would be a quarter of all work. */
export class Checks {
  #thread = startThread();
  #lastId = 0;
  readonly #spares: ArrayBuffer[] = [];

  begin(): RunningCheck {
    // A check stays with its thread: one that replaced it would know only the later bytes.
    if (this.#thread.failure) this.#thread = startThread();
    return new RunningCheck(this.#thread, ++this.#lastId, this.#spares);
  }

  /** As `firstScanFault` gives it. */
  async scanFaultIn(path: string): Promise<number | undefined> {
    return (await this.#thread.ask({ step: 'count blocks', path })) as number | undefined;
  }

  close(): Promise<void> {
    return this.#thread.stop();
  }
}

function startThread(): CheckThread {
  return new Thread('checks uploads', require.resolve('./checks.thread'));
}

export class RunningCheck {
  size = 0;
  /** As of a batch or two ago. */
  interim: Interim = { isLargeOther: false, reachedEnd: false };
  /** Never rejects. */
  #latest = Promise.resolve();
  #failure: Error | undefined;

  constructor(
    private readonly thread: CheckThread,
    private readonly id: number,
    private readonly spares: ArrayBuffer[],
  ) {}

  /** Copies the chunks at once, and resolves when there is room for more. A failure shows at the end. */
  push(chunks: readonly Buffer[]): Promise<void> {
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const spare = length <= SPARE_BYTES ? this.spares.pop() : undefined;
    const buffer = spare ?? new ArrayBuffer(Math.max(length, SPARE_BYTES));
    const bytes = new Uint8Array(buffer);
    chunks.reduce((at, chunk) => at + chunk.copy(bytes, at), 0);
    this.size += length;

    const previous = this.#latest;
    this.#latest = this.thread.ask({ id: this.id, step: 'push', buffer, length }, [buffer]).then(
      (reply) => this.#take(reply as Pushed),
      (error: unknown) => void (this.#failure ??= error as Error),
    );
    return previous;
  }

  /** As of all that has been pushed. */
  async current(): Promise<Interim> {
    await this.#latest;
    return this.interim;
  }

  async resumeHere(): Promise<void> {
    await this.thread.ask({ id: this.id, step: 'resume' });
  }

  /** Call it also to give up, so that the thread forgets the upload. */
  async finish(): Promise<Findings> {
    const findings = (await this.thread.ask({ id: this.id, step: 'finish' })) as Findings;
    if (this.#failure) throw this.#failure;
    return findings;
  }

  #take({ buffer, interim }: Pushed): void {
    this.interim = interim;
    if (this.spares.length < KEPT_SPARES) this.spares.push(buffer);
  }
}
