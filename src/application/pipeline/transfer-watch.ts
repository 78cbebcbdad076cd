import { Context } from '@temporalio/activity';
import { onAbort } from '../../delivery/waiting';
import { pause } from '../../common/time';

const LOOK_MS = 250;

/**
 * Runs a transfer, and cuts it only for cause, as one that is cut may be sent twice. Temporal also
 * cancels an activity just to end its backoff, or when a new `max_connections` replaces its worker.
 */
export async function watchTransfer<Result>(
  { isOwed, cutOff }: { isOwed: () => Promise<boolean>; cutOff: AbortSignal },
  transfer: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const context = Context.current();
  const cancelled = context.cancellationSignal;
  cancelled.throwIfAborted();
  const cut = new AbortController();
  let hasEnded = false;

  async function mayGoOn(): Promise<boolean> {
    const details = context.cancellationDetails;
    // Otherwise Temporal has given this attempt up, and another worker may have the next.
    const isStillOurs = details?.cancelRequested === true || details?.workerShutdown === true;
    return isStillOurs && !cutOff.aborted && (await isOwed().catch(() => true));
  }

  async function watch(): Promise<void> {
    while (!hasEnded && (await mayGoOn())) await pause(LOOK_MS);
    if (!hasEnded) cut.abort(cancelled.reason);
  }

  try {
    return await onAbort(
      cancelled,
      () => void watch(),
      () => transfer(cut.signal),
    );
  } finally {
    hasEnded = true;
  }
}
