import type { Logger } from 'pino';
import { pause } from '../src/common/time';
import type { DocumentStore } from '../src/stores/document-store';
import { UnknownEventError } from '../src/stores/event-encoding';
import type { EventStore } from '../src/stores/event-store';
import { applyEvents } from './apply';
import { confirmCheckpoint, openCheckpoint, ReadModelsLost, type Checkpoint } from './checkpoint';
import { READ_MODEL_VERSION } from './folds';

const RETRY_MS = 500;
/** Well inside the time that a query waits for the read models. */
const WATCH_MS = 1000;

/**
 * Keeps the read models up with the log until `signal` aborts, and makes good whatever their store
 * loses. Several may run at once. Rejects only on an event it does not know.
 */
export async function runProjector(
  events: EventStore,
  documents: DocumentStore,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  let hasStarted = false;
  while (!signal.aborted) {
    try {
      const checkpoint = await openCheckpoint(documents);
      if (hasStarted && checkpoint.version > READ_MODEL_VERSION) {
        // A rolling upgrade. If each release dropped the other's work, neither would finish.
        log.warn('A newer release has taken over the read models: this projector stands by');
        await untilLost(documents, () => checkpoint, signal);
      } else if (await fits(events, checkpoint, hasStarted)) {
        hasStarted = true;
        await follow(events, documents, checkpoint, signal);
      } else {
        if (checkpoint.position)
          log.info('Rebuilding the read models, which do not fit this log or this release');
        await documents.clear();
        hasStarted = true;
      }
    } catch (error) {
      if (error instanceof UnknownEventError) throw error;
      if (error instanceof ReadModelsLost) {
        log.info(`${error.message}: making them good from the log`);
      } else {
        log.warn({ err: error }, 'The projector will try again');
        await pause(RETRY_MS, signal);
      }
    }
  }
}

/** Whether the read models were made by these folds, from this log. */
async function fits(
  events: EventStore,
  { version, generation, position, eventId }: Checkpoint,
  hasStarted: boolean,
): Promise<boolean> {
  if (version !== READ_MODEL_VERSION || !generation) return false;
  // An earlier run may have left half of a first batch, and nothing shows from which log.
  if (!position) return hasStarted;
  const [event] = await events.readAll(position, 1);
  return event?.id === eventId;
}

/** Applies events until `signal` aborts. Rejects with ReadModelsLost, even while no event comes. */
async function follow(
  events: EventStore,
  documents: DocumentStore,
  start: Checkpoint,
  signal: AbortSignal,
): Promise<void> {
  let reached = start;
  const done = new AbortController();
  const following = AbortSignal.any([signal, done.signal]);
  const watching = untilLost(documents, () => reached, following).then(() => done.abort());
  try {
    for await (const batch of events.subscribe(start.position || undefined, following))
      reached = await applyEvents(documents, batch, reached);
    if (done.signal.aborted && !signal.aborted) throw new ReadModelsLost();
  } finally {
    done.abort();
    await watching;
  }
}

/** Resolves when the store no longer holds all up to `reached()`, or `signal` aborts. */
async function untilLost(
  documents: DocumentStore,
  reached: () => Checkpoint,
  signal: AbortSignal,
): Promise<void> {
  for (;;) {
    await pause(WATCH_MS, signal);
    if (signal.aborted) return;
    try {
      await confirmCheckpoint(documents, reached());
    } catch (error) {
      // An outage loses nothing by itself: what is there afterwards decides.
      if (error instanceof ReadModelsLost) return;
    }
  }
}
