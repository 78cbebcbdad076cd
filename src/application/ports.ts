import type { UploadTargets } from '../domain/bundles/folders';
import type { Job } from '../domain/jobs/job';
import type { StagedPicture } from '../files/staging/upload-check';

export interface UploadOrigin {
  userId: number;
  /** Where the client put it, such as `/bundle_3/DCIM/DSC_0001.JPG`. */
  path: string;
  address: string;
}

export interface UploadNote extends Omit<UploadOrigin, 'path'> {
  /** Null for a login, or a command that names no file. */
  path: string | null;
  outcome: 'ignored' | 'refused';
  reason: string;
  size: number;
  /** A synced file to keep for download. A hard link is made to it. */
  file?: string;
  /** The same for a voice memo, which is kept with its picture. */
  memo?: string;
}

export interface Login {
  userId: number;
  /** Rejects with `unauthenticated` once the password that was given is no longer the user's. */
  confirm(): Promise<void>;
}

/** What the FTP server asks of the application. Failures are AppErrors. */
export interface IngestServices {
  /** Rejects with `unauthenticated`, or `throttled` after repeated failures. */
  logIn(name: string, password: string, address: string): Promise<Login>;
  /** Asked afresh for each use; rejects with `unauthenticated` once the user is gone. */
  targetsOf(userId: number): Promise<UploadTargets>;
  /**
   * Makes the job, and resolves when no crash can lose it. The original is a hard link to
   * `picture.path`, so that file may be renamed or unlinked afterwards but never written to.
   */
  accept(
    origin: UploadOrigin,
    bundleId: number,
    filename: string,
    picture: StagedPicture,
  ): Promise<void>;
  /** Notes an upload that made no job. Only with a `file` or `memo` can it reject, and it gives the id that that is kept under. */
  note(entry: UploadNote): Promise<string | undefined>;
  /** Notes a login that was refused before its password, if the name is a user's. */
  noteRefusedLogin(name: string, address: string, reason: string): void;
  /** Says that a picture for this bundle is coming in, until the function that it gives is called. */
  expectPicture(bundleId: number): () => void;
}

export type JobRef = Pick<Job, 'id' | 'filename' | 'bundleId'>;

/** What the application asks of the engine that runs a workflow for each job. */
export interface JobRunner {
  /** The job's page in the engine's own UI. */
  urlOf(jobId: string): string | null;
  /** An upload is safe once it is in the log, so its reply does not wait; recovery makes up for a failure. */
  startInBackground(job: JobRef): void;
  /** Has the job's workflow read the log again, starting one if none is running. */
  wake(job: JobRef): Promise<void>;
  /** Has a delivery that gave up its slot start again now. */
  wakeDelivery(jobId: string, destinationId: number): Promise<void>;
  /** Like the two above, it rejects with `unavailable` while the engine is down. */
  isRunning(jobId: string): Promise<boolean>;
}

export interface WaitingDelivery {
  destinationId: number;
  destinationName: string;
  /** When this rises, the delivery starts afresh instead of sitting out its backoff. */
  wakes: number;
  /** Set while it is under embargo: when to look at it again, in milliseconds since 1970. */
  notBefore?: number;
}

export interface Ending {
  /** False when the job has more to do after all. */
  ended: boolean;
  status: string;
  failure: string | null;
}

/** The steps of a job before and after its deliveries. They take ids, never bytes or secrets, and are safe to run twice. */
export interface Preparation {
  extract: (jobId: string) => Promise<void>;
  evaluate: (jobId: string) => Promise<void>;
  /** `firstRunId` differs from the current run's after a reset, which replays what had failed. */
  transform: (jobId: string, firstRunId: string) => Promise<WaitingDelivery[]>;
  finish: (jobId: string, firstRunId: string) => Promise<Ending>;
  cancel: (jobId: string) => Promise<void>;
}

/** What the application asks of the engine that runs a workflow for each alert channel. */
export interface AlertRunner {
  /** Has the channel's workflow look at what is due, starting one if none is running. */
  wake(channelId: number): Promise<void>;
}

export interface AlertProgress {
  /** Until more is due. Null if nothing is left. */
  waitMs: number | null;
  /** Why an alert could not be sent, and is to be tried again. */
  error?: string;
}
