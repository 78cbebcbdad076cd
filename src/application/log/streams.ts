import { evolveBundle, type Bundle } from '../../domain/bundles/decider';
import type { BundleEvent } from '../../domain/bundles/events';
import type { VersionEvent } from '../../domain/deliveries/versions';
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
import type { EventStore } from '../../stores/event-store';
import { Ids } from './ids';
import { RemoteNames } from './remote-names';
import { Repository } from './repository';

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
}

export function openStreams(store: EventStore): Streams {
  return {
    ids: new Ids(store),
    users: new Repository(store, {
      streamOf: (key) => `users-${key}`,
      initial: NO_USERS,
      evolve: evolveUsers,
    }),
    sessions: new Repository(store, {
      streamOf: (id) => `session-${id}`,
      initial: UNRECORDED_SESSION,
      evolve: evolveSession,
    }),
    bundles: new Repository(store, {
      streamOf: (id) => `bundle-${id}`,
      initial: undefined,
      evolve: evolveBundle,
    }),
    jobs: new Repository(store, {
      streamOf: (id) => `job-${id}`,
      initial: undefined,
      evolve: evolveJob,
    }),
    versions: new Repository<
      Pick<Job, 'bundleId' | 'imageDigest'>,
      readonly VersionEvent[],
      VersionEvent
    >(store, {
      streamOf: ({ bundleId, imageDigest }) => `picture-${bundleId}-${imageDigest}`,
      initial: [],
      evolve: (versions, event) => [...versions, event],
    }),
    names: new RemoteNames(store),
    uploads: new Repository(store, {
      streamOf: (id) => `upload-${id}`,
      initial: undefined,
      evolve: () => undefined,
    }),
  };
}
