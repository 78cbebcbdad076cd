import type * as Crypto from 'node:crypto';
import { Worker, type MessagePort } from 'node:worker_threads';
import { BATCH_BYTES } from './batches';

/** Room for a batch and the chunk that filled it. */
const SPARE_BYTES = BATCH_BYTES + 128 * 1024;
const KEPT_SPARES = 12;

/** Without `bytes`, it ends the hash. */
interface Request {
  id: number;
  bytes?: Uint8Array<ArrayBuffer>;
}

/** The buffer comes back, or else the digest. */
type Reply = ArrayBuffer | string;

/** Copies the chunks at once, and resolves when there is room for more. */
export type Feed = (chunks: readonly Buffer[]) => Promise<void>;

/**
 * SHA-256 off the main thread. Where the processor has no instructions for it, it is a quarter of
 * all that the main thread does for a picture.
 */
export class HashThread {
  #thread: Thread | undefined;
  #lastId = 0;
  readonly #spares: ArrayBuffer[] = [];

  /** Runs `work`, and gives the hash of all that it fed. */
  async run<Result>(
    work: (feed: Feed) => Promise<Result>,
  ): Promise<{ result: Result; sha256: string }> {
    // A hash stays with its thread: one that replaced it would know only the later bytes.
    if (!this.#thread || this.#thread.failure) this.#thread = new Thread();
    const [thread, id] = [this.#thread, ++this.#lastId];
    let latest = Promise.resolve();
    const feed: Feed = (chunks) => {
      const previous = latest;
      // A failure shows at the end, as the thread then gives no digest.
      latest = thread.ask({ id, bytes: this.#joined(chunks) }).then(
        (buffer) => this.#keep(buffer as ArrayBuffer),
        () => undefined,
      );
      return previous;
    };
    const result = await work(feed).catch((error: unknown) => {
      thread.ask({ id }).catch(() => undefined);
      throw error;
    });
    return { result, sha256: (await thread.ask({ id })) as string };
  }

  async close(): Promise<void> {
    await this.#thread?.close();
  }

  #keep(buffer: ArrayBuffer): void {
    if (this.#spares.length < KEPT_SPARES) this.#spares.push(buffer);
  }

  #joined(chunks: readonly Buffer[]): Uint8Array<ArrayBuffer> {
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const spare = length <= SPARE_BYTES ? this.#spares.pop() : undefined;
    const bytes = new Uint8Array(
      spare ?? new ArrayBuffer(Math.max(length, SPARE_BYTES)),
      0,
      length,
    );
    let at = 0;
    for (const chunk of chunks) at += chunk.copy(bytes, at);
    return bytes;
  }
}

class Thread {
  failure: Error | undefined;
  /** Replies come in the order of the requests. */
  readonly #waiting: { resolve: (reply: Reply) => void; reject: (error: Error) => void }[] = [];
  readonly #worker = new Worker(
    `(${serve.toString()})(require('node:worker_threads').parentPort, require('node:crypto'))`,
    { eval: true, execArgv: [], env: {} },
  );

  constructor() {
    this.#worker.on('message', (reply: Reply) => {
      this.#waiting.shift()?.resolve(reply);
      if (this.#waiting.length === 0) this.#worker.unref();
    });
    this.#worker.on('error', (cause) => this.#fail(cause));
    this.#worker.on('exit', () => this.#fail());
    this.#worker.unref();
  }

  ask(request: Request): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    this.#worker.ref();
    this.#worker.postMessage(request, request.bytes ? [request.bytes.buffer] : []);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }

  #fail(cause?: unknown): void {
    this.failure ??= new Error('The thread that hashes uploads has stopped', { cause });
    for (const { reject } of this.#waiting.splice(0)) reject(this.failure);
  }
}

/** The thread's whole program. It is passed as text, so it can use nothing from this file. */
function serve(port: MessagePort, { createHash }: typeof Crypto): void {
  const hashes = new Map<number, Crypto.Hash>();
  port.on('message', ({ id, bytes }: Request) => {
    const hash = hashes.get(id) ?? createHash('sha256');
    if (bytes) {
      hashes.set(id, hash.update(bytes));
      port.postMessage(bytes.buffer, [bytes.buffer]);
    } else {
      hashes.delete(id);
      port.postMessage(hash.digest('hex'));
    }
  });
}
