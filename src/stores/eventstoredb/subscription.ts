import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  START,
  streamNameFilter,
  type AllStreamResolvedEvent,
  type ReadPosition,
  type RecordedEvent,
} from '@eventstore/db-client';
import { pause } from '../../common/time';
import { requireSameLog, type Mark, type Position, type StoredEvent } from '../event-store';
import type { Connection } from './connection';
import { toLogPosition, type OurStreams } from './records';
import { Silence } from './watchdog';

const BATCH = 500;
const BACKOFF_MS = { first: 50, longest: 2000 };

/**
 * Resumes only from an event that it has handed over. Checkpoints and `caughtUp` are ignored,
 * since they can overtake events that a drop then loses.
 */
export async function* followLog(
  connection: Connection,
  streams: OurStreams,
  eventIdAt: (position: Position) => Promise<string | undefined>,
  after: Position | undefined,
  stop: AbortSignal,
): AsyncIterable<StoredEvent[]> {
  const signal = AbortSignal.any([stop, connection.closed]);
  let reached: Partial<Mark> = { position: after };
  let backoffMs = BACKOFF_MS.first;

  /** Undefined while the server is down. One that comes back may have been restored from a backup. */
  async function resumePoint(): Promise<ReadPosition | undefined> {
    if (reached.position === undefined) return START;
    const found = await eventIdAt(reached.position).catch(() => null);
    if (found === null || signal.aborted) return undefined;
    requireSameLog(reached, found);
    return toLogPosition(reached.position);
  }

  while (!signal.aborted) {
    const began = performance.now();
    const from = await resumePoint();
    for await (const records of from
      ? untilDropped(connection, streams.prefixes, from, signal)
      : []) {
      const batch = records.filter((one) => streams.holds(one)).map((one) => streams.decode(one));
      const last = batch.at(-1);
      if (!last) continue;
      reached = { position: last.position, eventId: last.id };
      backoffMs = BACKOFF_MS.first;
      yield batch;
    }
    if (performance.now() - began > 2 * BACKOFF_MS.longest) backoffMs = BACKOFF_MS.first;
    await pause(backoffMs, signal);
    backoffMs = Math.min(backoffMs * 2, BACKOFF_MS.longest);
  }
}

async function* untilDropped(
  connection: Connection,
  prefixes: string[],
  fromPosition: ReadPosition,
  signal: AbortSignal,
): AsyncIterable<RecordedEvent[]> {
  const began = performance.now();
  const link = connection.link();
  const subscription = link.client.subscribeToAll(
    { fromPosition, filter: streamNameFilter({ prefixes }), requiresLeader: true },
    { highWaterMark: BATCH },
  );
  const unconfirmed = connection.watch(link, (error) => subscription.destroy(error));
  const end = (): void => void subscription.destroy();
  const enders = [signal, link.retired.signal];
  for (const ender of enders) ender.addEventListener('abort', end);
  // The client can report an error after the loop has stopped listening.
  subscription.on('error', () => undefined);
  subscription.once('confirmation', () => {
    unconfirmed.stop();
    connection.answered();
  });
  try {
    for await (const first of subscription) {
      await nextTurn();
      if (signal.aborted) return;
      const batch = [first];
      while (batch.length < BATCH && subscription.readableLength > 0 && !subscription.destroyed) {
        batch.push(subscription.read() as AllStreamResolvedEvent);
      }
      yield batch.flatMap(({ event }) => event ?? []);
    }
  } catch (error) {
    const endedByUs = enders.some(({ aborted }) => aborted) && !(error instanceof Silence);
    if (!endedByUs) connection.failed(error, began);
  } finally {
    unconfirmed.stop();
    for (const ender of enders) ender.removeEventListener('abort', end);
    subscription.unsubscribe().catch(() => undefined);
  }
}
