import { randomUUID } from 'node:crypto';
import { now } from '../../common/time';
import { hear, nextReviewAt, type AlertTimings, type News } from '../../domain/alerts/decider';
import type { AlertEvent } from '../../domain/alerts/events';
import {
  DISK,
  diskNote,
  JOB_NEWS,
  newsOfJob,
  newsOfUpload,
  subjectNow,
  type JobNews,
  type Listener,
} from '../../domain/alerts/news';
import { evolveOutbox, topicOf } from '../../domain/alerts/outbox';
import type { EventOf } from '../../domain/catalogue';
import { userWithId } from '../../domain/users/decider';
import type { Staging } from '../../files/staging/staging';
import { decodeEvent } from '../../stores/event-encoding';
import type { StoredEvent } from '../../stores/event-store';
import type { BundleDirectory } from '../log/bundle-directory';
import { DurableFollower, type FollowerDependencies } from '../log/durable-follower';
import type { Streams } from '../log/streams';
import type { AlertRunner } from '../ports';
import { listenersIn } from './listeners';

interface Dependencies extends FollowerDependencies {
  streams: Streams;
  directory: BundleDirectory;
  staging: Staging;
  timings: AlertTimings;
  runner: AlertRunner;
}

const MEGABYTE = 1024 * 1024;
/** Of room above the reserve: about a hundred pictures. The gap keeps a disk at the edge from alerting twice. */
const DISK_LOW_BYTES = 1024 * MEGABYTE;
const DISK_FINE_BYTES = 1200 * MEGABYTE;
/** Keeps an append within its limit. */
const NEWS_AT_ONCE = 100;

/** Follows the log from a place of its own, and notes for each channel what it is to be told. */
export class AlertWatch {
  readonly #follower: DurableFollower;
  readonly #startedAt = now();
  #listeners: Listener[] | undefined;
  /** Without a bookmark the whole log is read, and what is old in it is no news. */
  #newsSince = '';

  constructor(private readonly deps: Dependencies) {
    this.#follower = new DurableFollower(
      {
        name: 'alerts',
        take: (batch) => this.#take(batch),
        resume: (bookmark) => {
          this.#listeners = undefined;
          this.#newsSince = bookmark ? '' : this.#startedAt;
          return Promise.resolve();
        },
      },
      deps,
    );
  }

  run(signal: AbortSignal): Promise<void> {
    return this.#follower.run(signal);
  }

  /** Makes up for a signal that a crash lost, or a workflow that Temporal did. */
  async wakeWaiting(): Promise<void> {
    const { streams, timings, runner } = this.deps;
    for (const { channel } of await listenersIn(streams)) {
      const outbox = await streams.outboxes.load(channel.id);
      if (outbox.alerts.length > 0 || nextReviewAt(outbox, timings) !== undefined)
        await runner.wake(channel.id);
    }
  }

  async checkDisk(): Promise<void> {
    const { streams, staging } = this.deps;
    const admins = (await listenersIn(streams)).filter(
      ({ owner, channel }) => owner.isAdmin && channel.causes.includes('disk_low'),
    );
    for (const listener of admins) {
      const [room, id, at] = [await staging.disk.room(), randomUUID(), now()];
      const words =
        room > 0
          ? `Uploads will be refused after another ${Math.ceil(room / MEGABYTE)} MB`
          : 'Uploads are being refused';
      const note = diskNote(id, at, words);
      const isKnown = topicOf(note) in (await streams.outboxes.load(listener.channel.id)).topics;
      if (room < DISK_LOW_BYTES && !isKnown) await this.#tell(listener, [note]);
      if (room > DISK_FINE_BYTES && isKnown)
        await this.#tell(listener, [{ kind: 'recovery', id, at, subject: DISK }]);
    }
  }

  async #take(batch: StoredEvent[]): Promise<void> {
    const { streams, directory } = this.deps;
    if (batch.some(({ stream }) => /^(channels|users)-/.test(stream))) this.#listeners = undefined;
    const listeners = (this.#listeners ??= await listenersIn(streams));
    const wanted = batch.filter(
      ({ type, data }) =>
        (Object.hasOwn(JOB_NEWS, type) || type === 'UploadNoted') &&
        String(data.at) >= this.#newsSince,
    );
    if (listeners.length === 0 || wanted.length === 0) return;
    const places = await directory.current();
    const readers: { at: string; newsFor: (listener: Listener) => News[] }[] = [];
    for (const stored of wanted) {
      const event = decodeEvent(stored) as JobNews | EventOf<'UploadNoted'>;
      if (event.type === 'UploadNoted') {
        const uploader =
          userWithId(await streams.users.load('all'), event.userId)?.username ?? 'a deleted user';
        readers.push({
          at: event.at,
          newsFor: (each) => newsOfUpload(stored.id, event, uploader, each, places),
        });
        continue;
      }
      const job = await streams.jobs.after(event.jobId, [stored]);
      if (job)
        readers.push({
          at: event.at,
          newsFor: (each) => newsOfJob(stored.id, event, job, each, places),
        });
    }
    for (const listener of listeners) {
      const news = readers
        .filter(({ at }) => at >= listener.channel.createdAt)
        .flatMap(({ newsFor }) => newsFor(listener));
      for (let from = 0; from < news.length; from += NEWS_AT_ONCE)
        await this.#tell(listener, news.slice(from, from + NEWS_AT_ONCE));
    }
  }

  async #tell({ channel }: Listener, news: News[]): Promise<void> {
    const { streams, directory, runner, log } = this.deps;
    const places = await directory.current();
    let events: AlertEvent[] = [];
    await streams.outboxes.execute(channel.id, (stored) => {
      let outbox = stored;
      events = news.flatMap((each) => {
        const more = hear(outbox, channel, each, now(), (fault) => subjectNow(fault, places));
        outbox = more.reduce(evolveOutbox, outbox);
        return more;
      });
      return events;
    });
    if (events.length === 0) return;
    runner
      .wake(channel.id)
      .catch((error: unknown) =>
        log.warn(
          { err: error, channelId: channel.id },
          'Alerts will be sent when Temporal answers',
        ),
      );
  }
}
