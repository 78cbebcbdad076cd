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
