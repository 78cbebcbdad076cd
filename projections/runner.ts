import type { Logger } from 'pino';
import { pause } from '../src/common/time';
import type { DocumentStore } from '../src/stores/document-store';
import { UnknownEventError } from '../src/stores/event-encoding';
import { holdsMark, LogReplaced, type EventStore } from '../src/stores/event-store';
import { applyEvents, removeOlderDocuments } from './apply';
import {
  confirmCheckpoints,
  openCheckpoints,
  ReadModelsLost,
  restartCheckpoint,
  type Checkpoint,
} from './checkpoint';
import { PROJECTIONS } from './folds';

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
      const checkpoints = await openCheckpoints(documents);
      const isNewer = checkpoints.some((each) => each.version > versionOf(each));
      const outdated = checkpoints.find((each) => each.version < versionOf(each));
      if (hasStarted && isNewer) {
        // A rolling upgrade. If each release dropped the other's work, neither would finish.
        log.warn('A newer release has taken over the read models: this projector stands by');
        await untilLost(documents, () => checkpoints, signal);
      } else if (isNewer || !(await areOfThisLog(events, checkpoints, hasStarted))) {
        if (checkpoints.some(({ position }) => position))
          log.info('Rebuilding the read models, which do not fit this log or this release');
        await documents.clear();
      } else if (outdated) {
        log.info(
          `Rebuilding the read model "${outdated.collection}", which this release makes differently`,
        );
        await restartCheckpoint(documents, { ...outdated, version: versionOf(outdated) }, outdated);
      } else {
        hasStarted = true;
        await follow(events, documents, checkpoints, signal);
      }
      hasStarted = true;
    } catch (error) {
      if (error instanceof UnknownEventError) throw error;
      if (error instanceof ReadModelsLost || error instanceof LogReplaced) {
        log.info(`${error.message}: making the read models good from the log`);
      } else {
        log.warn({ err: error }, 'The projector will try again');
        await pause(RETRY_MS, signal);
      }
    }
  }
}

/** That of this release's fold. */
function versionOf({ collection }: Checkpoint): number {
  return PROJECTIONS.find((each) => each.collection === collection)?.version ?? 0;
}

async function areOfThisLog(
  events: EventStore,
  checkpoints: Checkpoint[],
  hasStarted: boolean,
): Promise<boolean> {
  const begun = checkpoints.filter(({ position }) => position);
  // An earlier run may have left half of a first batch, and nothing shows from which log.
  if (begun.length === 0) return hasStarted;
  return (await Promise.all(begun.map((each) => holdsMark(events, each)))).every(Boolean);
}

/**
 * Applies events until `signal` aborts. Read models that are equally far share a subscription, so
 * one that is being made again holds up no other. Rejects with ReadModelsLost, even while no event comes.
 */
async function follow(
  events: EventStore,
  documents: DocumentStore,
  start: Checkpoint[],
  signal: AbortSignal,
): Promise<void> {
  const groups = [...new Set(start.map(({ position }) => position))].map((from) => ({
    from,
    reached: start.filter(({ position }) => position === from),
  }));
  const done = new AbortController();
  const following = AbortSignal.any([signal, done.signal]);

  async function followGroup(group: (typeof groups)[number]): Promise<void> {
    if (!group.from)
      for (const each of group.reached) await removeOlderDocuments(documents, each, following);
    for await (const batch of events.subscribe(group.from || undefined, following))
      group.reached = await applyEvents(documents, batch, group.reached);
  }
  async function watch(): Promise<void> {
    await untilLost(documents, () => groups.flatMap(({ reached }) => reached), following);
    if (!following.aborted) throw new ReadModelsLost();
  }

  const tasks = [watch(), ...groups.map(followGroup)];
  try {
    await Promise.race(tasks);
  } finally {
    done.abort();
    await Promise.allSettled(tasks);
  }
}

/** Resolves when the store no longer holds all up to `reached()`, or `signal` aborts. */
async function untilLost(
  documents: DocumentStore,
  reached: () => Checkpoint[],
  signal: AbortSignal,
): Promise<void> {
  for (;;) {
    await pause(WATCH_MS, signal);
    if (signal.aborted) return;
    try {
      await confirmCheckpoints(documents, reached());
    } catch (error) {
      // An outage loses nothing by itself: what is there afterwards decides.
      if (error instanceof ReadModelsLost) return;
    }
  }
}
