import { evolveChannels, type Channel } from '../../domain/alerts/channels';
import type { AlertEvent, ChannelEvent } from '../../domain/alerts/events';
import { EMPTY_OUTBOX, evolveOutbox, type Outbox } from '../../domain/alerts/outbox';
import { evolveBundle, type Bundle } from '../../domain/bundles/decider';
import type { BundleEvent } from '../../domain/bundles/events';
import type { CodesStored } from '../../domain/captions/events';
import type { DomainEvent } from '../../domain/catalogue';
import type { Holder, NameEvent } from '../../domain/destinations/remote-names';
import type { JobEvent } from '../../domain/jobs/events';
import { evolveJob } from '../../domain/jobs/evolve';
import type { Job } from '../../domain/jobs/job';
import {
  evolveImage,
  UNKNOWN_IMAGE,
  type Image,
  type ImageEvent,
  type ImageKey,
} from '../../domain/pictures/image';
import type { Memo, MemoReceived } from '../../domain/memos/memo';
import { evolveRecipient, type Recipient } from '../../domain/recipients/decider';
import type { RecipientEvent } from '../../domain/recipients/events';
import type { UploadEvent } from '../../domain/uploads/events';
import type { RefusalsDismissed } from '../../domain/uploads/refusals';
import { evolveUsers, NO_USERS, type Users } from '../../domain/users/decider';
import type { UserEvent } from '../../domain/users/events';
import {
  evolveSession,
  UNRECORDED_SESSION,
  type Session,
  type SessionEvent,
} from '../../domain/users/session';
import type { EventStore, StoredEvent } from '../../stores/event-store';
import { Ids } from './ids';
import { RemoteNames } from './remote-names';
import { Repository, type StreamKind } from './repository';

export const BUNDLE_STREAM = 'bundle-';
export const JOB_STREAM = 'job-';
export const MEMO_STREAM = 'memo-';
const IMAGE_STREAM = 'picture-';

/** The write side: every kind of stream in the log. */
export interface Streams {
  ids: Ids;
  /** One stream for all users, as unique names and the last admin are rules about the whole set. */
  users: Repository<'all', Users, UserEvent>;
  sessions: Repository<string, Session, SessionEvent>;
  /** A bundle's stream holds its destinations too, so its rules can never name a missing one. */
  bundles: Repository<number, Bundle | undefined, BundleEvent>;
  recipients: Repository<number, Recipient | undefined, RecipientEvent>;
  channels: Repository<'all', readonly Channel[], ChannelEvent>;
  /** By channel. */
  outboxes: Repository<number, Outbox, AlertEvent>;
  jobs: Repository<string, Job | undefined, JobEvent>;
  images: Repository<ImageKey, Image, ImageEvent>;
  names: RemoteNames;
  /** Uploads that made no job, one event each. */
  uploads: Repository<string, undefined, UploadEvent>;
  /** By user: up to when they have seen the refused uploads. */
  dismissals: Repository<number, string, RefusalsDismissed>;
  /** By their hash: the parts of a code file's rows. */
  codes: Repository<string, readonly string[], CodesStored>;
  /** By user and base name. */
  memos: Repository<string, readonly Memo[], MemoReceived>;
  /** Drops every cached state. */
  forget(): void;
}

export function openStreams(store: EventStore): Streams {
  const opened: Pick<Streams, 'forget'>[] = [];
  function open<Key, State, Event extends DomainEvent>(
    kind: StreamKind<Key, State, Event>,
  ): Repository<Key, State, Event> {
    const repository = new Repository(store, kind);
    opened.push(repository);
    return repository;
  }
  return {
    ids: new Ids(
      open({
        streamOf: (sequence) => `ids-${sequence}`,
        initial: 0,
        evolve: (_last, event) => event.id,
      }),
    ),
    users: open({
      streamOf: (key) => `users-${key}`,
      initial: NO_USERS,
      evolve: evolveUsers,
    }),
    sessions: open({
      streamOf: (id) => `session-${id}`,
      initial: UNRECORDED_SESSION,
      evolve: evolveSession,
    }),
    bundles: open({
      streamOf: (id) => `${BUNDLE_STREAM}${id}`,
      initial: undefined,
      evolve: evolveBundle,
    }),
    recipients: open({
      streamOf: (id) => `recipient-${id}`,
      initial: undefined,
      evolve: evolveRecipient,
    }),
    channels: open<'all', readonly Channel[], ChannelEvent>({
      streamOf: (key) => `channels-${key}`,
      initial: [],
      evolve: evolveChannels,
    }),
    outboxes: open({
      streamOf: (id) => `alerts-${id}`,
      initial: EMPTY_OUTBOX,
      evolve: evolveOutbox,
    }),
    jobs: open({
      streamOf: (id) => `${JOB_STREAM}${id}`,
      initial: undefined,
      evolve: evolveJob,
    }),
    images: open<ImageKey, Image, ImageEvent>({
      streamOf: ({ bundleId, imageDigest }) => `${IMAGE_STREAM}${bundleId}-${imageDigest}`,
      initial: UNKNOWN_IMAGE,
      evolve: evolveImage,
    }),
    names: new RemoteNames(
      open<string, Holder | undefined, NameEvent>({
        streamOf: (key) => `name-${key}`,
        initial: undefined,
        evolve: (_holder, { imageDigest, size }) => ({ imageDigest, size }),
      }),
    ),
    uploads: open({
      streamOf: (id) => `upload-${id}`,
      initial: undefined,
      evolve: () => undefined,
    }),
    dismissals: open({
      streamOf: (userId) => `dismissals-${userId}`,
      initial: '',
      evolve: (_before, event) => event.upTo,
    }),
    codes: open<string, readonly string[], CodesStored>({
      streamOf: (hash) => `codes-${hash}`,
      initial: [],
      evolve: (parts, event) => [...parts, event.json],
      mostCached: 2,
    }),
    memos: open<string, readonly Memo[], MemoReceived>({
      streamOf: (key) => `${MEMO_STREAM}${key}`,
      initial: [],
      evolve: (memos, { memoId, at }) => [...memos, { id: memoId, at }],
    }),
    forget: () => opened.forEach((each) => each.forget()),
  };
}

/** The events of a batch that are in the streams of one kind, by each stream's key. */
export function eventsByKey(batch: StoredEvent[], prefix: string): Map<string, StoredEvent[]> {
  const byKey = new Map<string, StoredEvent[]>();
  for (const event of batch.filter(({ stream }) => stream.startsWith(prefix))) {
    const key = event.stream.slice(prefix.length);
    byKey.set(key, [...(byKey.get(key) ?? []), event]);
  }
  return byKey;
}

/** The image whose stream this is, if it is one's. */
export function imageKeyOf(stream: string): ImageKey | undefined {
  if (!stream.startsWith(IMAGE_STREAM)) return undefined;
  const [bundleId, imageDigest = ''] = stream.slice(IMAGE_STREAM.length).split('-');
  return { bundleId: Number(bundleId), imageDigest };
}
