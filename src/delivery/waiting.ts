import type { KeyedMutex } from '../common/keyed-mutex';

/** Settles as `work` does, or with the signal's reason. The work itself goes on. */
export async function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  let stop = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (stop = resolve));
  await onAbort(signal, stop, () => Promise.race([work, aborted]));
  signal.throwIfAborted();
  return work;
}

/** Calls `stop` if the signal is aborted before `work` has ended. */
export async function onAbort<T>(
  signal: AbortSignal,
  stop: () => void,
  work: () => Promise<T>,
): Promise<T> {
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  try {
    return await work();
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

/** Waits for the mutex, and resolves with the function that releases it, which may be called more than once. */
export async function acquire(
  mutex: KeyedMutex,
  key: string,
  signal: AbortSignal,
): Promise<() => void> {
  let end = (): void => undefined;
  const ended = new Promise<void>((resolve) => (end = resolve));
  const begun = new Promise<void>((begin) => {
    void mutex.run(key, () => {
      begin();
      return ended;
    });
  });
  try {
    await untilAborted(begun, signal);
  } catch (error) {
    end();
    throw error;
  }
  return end;
}
