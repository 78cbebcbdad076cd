import { evolveBundle, type Bundle } from '../../domain/bundles/decider';
import type { BundleEvent } from '../../domain/bundles/events';
import type { DomainEvent } from '../../domain/catalogue';
import type { VersionEvent } from '../../domain/deliveries/versions';
import type { NameEvent } from '../../domain/destinations/remote-names';
import type { JobEvent } from '../../domain/jobs/events';
import { evolveJob } from '../../domain/jobs/evolve';
import type { Job } from '../../domain/jobs/job';
import type { UploadEvent } from '../../domain/uploads/events';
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

/** The write side: every kind of stream in the log. */
export interface Streams {
  ids: Ids;
  /** One stream for all users, as unique names and the last admin are rules about the whole set. */
  users: Repository<'all', Users, UserEvent>;
  sessions: Repository<string, Session, SessionEvent>;
  /** A bundle's stream holds its destinations too, so its rules can never name a missing one. */
  bundles: Repository<number, Bundle | undefined, BundleEvent>;
  jobs: Repository<string, Job | undefined, JobEvent>;
  versions: Repository<
    Pick<Job, 'bundleId' | 'imageDigest'>,
    readonly VersionEvent[],
    VersionEvent
  >;
  names: RemoteNames;
  /** Uploads that made no job, one event each. */
  uploads: Repository<string, undefined, UploadEvent>;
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
    jobs: open({
      streamOf: (id) => `${JOB_STREAM}${id}`,
      initial: undefined,
      evolve: evolveJob,
    }),
    versions: open<Pick<Job, 'bundleId' | 'imageDigest'>, readonly VersionEvent[], VersionEvent>({
      streamOf: ({ bundleId, imageDigest }) => `picture-${bundleId}-${imageDigest}`,
      initial: [],
      evolve: (versions, event) => [...versions, event],
    }),
    names: new RemoteNames(
      open<string, string | undefined, NameEvent>({
        streamOf: (key) => `name-${key}`,
        initial: undefined,
        evolve: (_holder, event) => event.imageDigest,
      }),
    ),
    uploads: open({
      streamOf: (id) => `upload-${id}`,
      initial: undefined,
      evolve: () => undefined,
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
