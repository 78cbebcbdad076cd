import { onAbort } from '../../common/abort';
import { isOwed } from '../../domain/deliveries/next-step';
import type { StoredEvent } from '../../stores/event-store';
import type { LogFeed } from '../log/feed';
import { StreamWatch } from '../log/stream-watch';
import type { Streams } from '../log/streams';
import { readFacts, type DeliveryRef } from './delivery-facts';

/** How the engine that runs a delivery can stop it. */
export interface Interruptions {
  /** The engine wants the slot back. It ends a wait, and never a transfer. */
  recalled: AbortSignal;
  /** Another attempt may have begun elsewhere, or the process can wait no longer. Implies `recalled`. */
  cutOff: AbortSignal;
}

export interface Cut {
  signal: AbortSignal;
  /** Puts off a cut for the log's sake until the function that it gives is called. */
  postpone: () => () => void;
}

/**
 * Gives `work` the signal that cuts its transfer. That happens only for cause, as a picture that is
 * cut may be sent twice: on `cutOff`, or when the log says that it is no longer owed.
 */
export async function watchForCut<Result>(
  { feed, streams }: { feed: LogFeed; streams: Streams },
  delivery: DeliveryRef,
  { recalled, cutOff }: Interruptions,
  work: (cut: Cut) => Promise<Result>,
): Promise<Result> {
  const cut = new AbortController();
  let isPostponed = false;
  const look = (): void =>
    void readFacts(streams, delivery, new StreamWatch()).then(
      (facts) => isOwed(facts) || isPostponed || cut.abort(),
      // The workflow recalls a cancelled delivery too, which is the next look.
      () => undefined,
    );
  const postpone = () => {
    isPostponed = true;
    return () => {
      isPostponed = false;
      look();
    };
  };
  const jobStream = streams.jobs.streamOf(delivery.jobId);
  const seenRevision = streams.jobs.lastRevision(delivery.jobId);
  const mayCallOff = ({ stream, type, revision }: StoredEvent): boolean =>
    type === 'DestinationDeleted' ||
    // The log's followers hear of a routing late, mostly after its deliveries have begun.
    (stream === jobStream &&
      revision > seenRevision &&
      ['DeliveryCancelled', 'DeliverySkipped', 'DeliveryScheduled', 'JobRouted'].includes(type));
  const end = feed.listen({
    onEvents(batch) {
      if (batch.some(mayCallOff)) look();
    },
    onGap: look,
  });
  return onAbort(
    cutOff,
    () => cut.abort(),
    () => onAbort(recalled, look, () => work({ signal: cut.signal, postpone })),
  ).finally(end);
}
