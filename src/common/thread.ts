import { parentPort, Worker, type Transferable } from 'node:worker_threads';
import { messageOf, systemCodeOf } from './errors';

type Answer<Reply> = { reply: Reply } | { message: string; code: string | undefined };

/**
 * A worker thread that answers requests in their order, and keeps the process alive only while it
 * owes an answer. Its program is a `*.thread` file that calls `answerRequests`.
 */
export class Thread<Request, Reply> {
  /** Set once it has stopped. Every request then fails with this. */
  failure: Error | undefined;
  readonly #waiting: { resolve: (reply: Reply) => void; reject: (error: Error) => void }[] = [];
  readonly #worker: Worker;

  /** `task` completes "The thread that …". */
  constructor(task: string, program: string, workerData?: unknown) {
    const fail = (cause?: unknown): void => {
      const reason = cause === undefined ? '' : `: ${messageOf(cause)}`;
      this.failure ??= new Error(`The thread that ${task} has stopped${reason}`, { cause });
      for (const { reject } of this.#waiting.splice(0)) reject(this.failure);
    };
    this.#worker = new Worker(program, { workerData, execArgv: [] })
      .on('message', (answer: Answer<Reply>) => this.#settle(answer))
      .on('error', fail)
      .on('exit', () => fail());
    this.#worker.unref();
  }

  /** An error that the program throws keeps its message and code. */
  ask(request: Request, handedOver: Transferable[] = []): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    this.#worker.postMessage(request, handedOver);
    this.#worker.ref();
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #settle(answer: Answer<Reply>): void {
    const asker = this.#waiting.shift();
    if (this.#waiting.length === 0) this.#worker.unref();
    if ('reply' in answer) asker?.resolve(answer.reply);
    else asker?.reject(Object.assign(new Error(answer.message), { code: answer.code }));
  }
}

/** The other end of a `Thread`. `handBack` names the buffers that go with the reply. */
export function answerRequests<Request>(
  replyTo: (request: Request) => unknown,
  handBack: (request: Request) => Transferable[] = () => [],
): void {
  parentPort?.on('message', (request: Request) => {
    try {
      parentPort?.postMessage({ reply: replyTo(request) }, handBack(request));
    } catch (error) {
      parentPort?.postMessage({ message: messageOf(error), code: systemCodeOf(error) });
    }
  });
}
