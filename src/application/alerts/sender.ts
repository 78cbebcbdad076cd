import type { Logger } from 'pino';
import { messageOf } from '../../common/errors';
import { now } from '../../common/time';
import { DeliveryError } from '../../delivery/types';
import {
  afterFailure,
  nextAlert,
  nextReviewAt,
  review,
  type AlertTimings,
} from '../../domain/alerts/decider';
import type { Alert, FaultNote } from '../../domain/alerts/events';
import {
  followedOn,
  follows,
  isKeptBack,
  subjectNow,
  type Listener,
} from '../../domain/alerts/news';
import type { Outbox } from '../../domain/alerts/outbox';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { AlertProgress } from '../ports';
import { listenersIn } from './listeners';
import { PartlySent, type Messenger } from './messenger';

interface Dependencies {
  streams: Streams;
  directory: BundleDirectory;
  unfinished: UnfinishedJobs;
  messenger: Messenger;
  timings: AlertTimings;
  log: Logger;
}

/** After this no further alert is begun, so that a run ends well within its activity's time. */
const RUN_MS = 3000;

/** Sends what is due on a channel. Safe to run twice: at worst an alert comes again, under the same id. */
export class AlertSender {
  constructor(private readonly deps: Dependencies) {}

  async sendDue(channelId: number): Promise<AlertProgress> {
    const { streams, timings } = this.deps;
    for (const began = Date.now(); Date.now() - began < RUN_MS;) {
      const listener = (await listenersIn(streams)).find(({ channel }) => channel.id === channelId);
      if (!listener) return { waitMs: null };
      const outbox = await this.#review(listener);
      const alert = nextAlert(outbox);
      if (!alert) {
        const next = nextReviewAt(outbox, timings);
        return { waitMs: next === undefined ? null : Math.max(next - Date.now(), 0) };
      }
      const error = await this.#send(listener, alert);
      if (error) return { waitMs: 0, error };
    }
    return { waitMs: 0 };
  }

  async #review(listener: Listener): Promise<Outbox> {
    const { streams, directory, unfinished, timings } = this.deps;
    const { channel } = listener;
    const outbox = await streams.outboxes.load(channel.id);
    if ((nextReviewAt(outbox, timings) ?? Infinity) > Date.now()) return outbox;
    const [places, jobs] = [await directory.current(), await unfinished.all()];
    const unsentAt = (fault: FaultNote): number => {
      const ids = followedOn(listener, subjectNow(fault, places), places)
        .filter(({ enabled }) => enabled)
        .map(({ id }) => id);
      return jobs.filter(({ unsent }) =>
        unsent.some((each) => ids.includes(each.destinationId) && isKeptBack(fault, each.status)),
      ).length;
    };
    return streams.outboxes.execute(channel.id, (state) =>
      review(state, channel, { timings, unsentAt, at: now() }),
    );
  }

  /** Gives the error, if it is to be tried again. */
  async #send(listener: Listener, alert: Alert): Promise<string | undefined> {
    const { streams, directory, messenger, log } = this.deps;
    const { channel } = listener;
    const { id: channelId } = channel;
    // It may have waited for hours, and its reader may have left the bundle meanwhile.
    const isOwed =
      channel.causes.some((cause) => cause === alert.cause) &&
      (alert.bundleId === null || follows(listener, alert.bundleId, await directory.current()));
    try {
      if (isOwed) await messenger.send(channel, alert);
    } catch (cause) {
      const failure = {
        alert,
        error: messageOf(cause),
        isOver: cause instanceof PartlySent,
        isRefused: cause instanceof DeliveryError && !cause.retryable,
      };
      log.warn({ channelId, error: failure.error }, 'An alert could not be sent');
      const { alerts } = await streams.outboxes.execute(channelId, (outbox) =>
        afterFailure(outbox, channel, failure, now()),
      );
      return alerts.some(({ id }) => id === alert.id) ? failure.error : undefined;
    }
    await streams.outboxes.execute(channelId, () => [
      isOwed
        ? { type: 'AlertSent', at: now(), channelId, alertId: alert.id }
        : { type: 'AlertsDropped', at: now(), channelId, alertIds: [alert.id] },
    ]);
    return undefined;
  }
}
