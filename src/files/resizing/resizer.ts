import { fork, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, rename, rm } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { dirname } from 'node:path';
import { onAbort } from '../../common/abort';
import { AppError } from '../../common/errors';
import { KeyedMutex } from '../../common/keyed-mutex';
import { sizeProblem } from '../../domain/destinations/image-size';
import { appearanceOf } from '../../jpeg/appearance';
import { readHeader } from '../../jpeg/read-header';
import type { Answer, Order } from './orders';

/** Its memory goes back to the system when it ends. */
const IDLE_MS = 30_000;
const LONGEST_MS = 300_000;
const DIED: Answer = { message: 'the decoder stopped on it twice, or ran out of memory or time' };

export function cannotResize(why: string): AppError {
  return new AppError('invalid', `The picture cannot be resized: ${why}`);
}

/**
 * Makes pixels one picture at a time, in a process of its own with a low priority. So a burst holds
 * up no delivery of originals, and a picture that crashes the decoder takes nothing with it.
 */
export class Resizer {
  readonly #mutex = new KeyedMutex();
  #child: ChildProcess | undefined;
  #idle: NodeJS.Timeout | undefined;

  /** `target` appears whole or not at all. Rejects with `invalid` where the picture is at fault. */
  async make({ source, size, target }: Order, signal: AbortSignal): Promise<void> {
    const problem = sizeProblem(appearanceOf((await readHeader(source)).segments));
    if (problem) throw cannotResize(problem);
    const release = await this.#mutex.acquire('resize', signal);
    const draft = `${target}.${randomUUID()}.part`;
    try {
      clearTimeout(this.#idle);
      await mkdir(dirname(target), { recursive: true });
      const ask = () => this.#ask({ source, size, target: draft }, signal);
      // Once more, as the process may have been ended for another reason than this picture.
      const { message, code } = (await ask()) ?? (await ask()) ?? DIED;
      if (code)
        throw Object.assign(new Error(`The resized copy could not be stored (${code})`), { code });
      if (message) throw cannotResize(message.split('\n')[0] ?? '');
      await rename(draft, target);
    } finally {
      this.#idle = setTimeout(() => this.close(), IDLE_MS).unref();
      release();
      await rm(draft, { force: true });
    }
  }

  close(): void {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }

  /** Nothing if the process ends first. */
  async #ask(order: Order, signal: AbortSignal): Promise<Answer | undefined> {
    const child = this.#child?.connected ? this.#child : (this.#child = start());
    const over = new AbortController();
    const tooLong = setTimeout(() => this.close(), LONGEST_MS);
    const answered = once(child, 'message', { signal: over.signal }).then(
      ([answer]) => answer as Answer,
    );
    const ended = once(child, 'exit', { signal: over.signal }).then(() => {
      if (this.#child === child) this.#child = undefined;
      signal.throwIfAborted();
      return undefined;
    });
    child.send(order);
    try {
      return await onAbort(
        signal,
        () => this.close(),
        () => Promise.race([answered, ended]),
      );
    } finally {
      clearTimeout(tooLong);
      over.abort();
    }
  }
}

function start(): ChildProcess {
  const child = fork(require.resolve('./encode.process'), {
    execArgv: [],
    // Without these glibc keeps much of what each picture has used.
    env: { MALLOC_ARENA_MAX: '2', UV_THREADPOOL_SIZE: '1' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  }).on('error', () => undefined);
  if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  return child;
}
