import type { Logger } from 'pino';
import { v7 as timeOrderedId } from 'uuid';
import { AppError, notFound } from '../../common/errors';
import { now } from '../../common/time';
import { mayRead, requireReadable } from '../../domain/bundles/access';
import { bundleNamedBy, mayEnter, type UploadTargets } from '../../domain/bundles/folders';
import { acceptUpload } from '../../domain/jobs/decider';
import type { Job } from '../../domain/jobs/job';
import type { UploadEvent } from '../../domain/uploads/events';
import { userWithId, type User } from '../../domain/users/decider';
import type { Originals } from '../../files/originals';
import type { StagedPicture } from '../../files/staging/upload-check';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { IngestServices, JobRunner, Login, UploadOrigin } from '../ports';
import { WrongPassword, type Authentication } from '../users/authentication';

interface Dependencies {
  streams: Streams;
  authentication: Authentication;
  directory: BundleDirectory;
  originals: Originals;
  workflows: JobRunner;
  log: Logger;
}

/** KeyedMutex what comes in into jobs. */
export class Intake implements IngestServices {
  constructor(private readonly deps: Dependencies) {}

  async logIn(name: string, password: string, address: string): Promise<Login> {
    try {
      const user = await this.deps.authentication.verify('ftpUsername', name, password, address);
      return { userId: user.id, confirm: () => this.#confirmLogin(user) };
    } catch (error) {
      if (error instanceof WrongPassword && error.userId !== undefined) {
        // Not awaited, or the time of the reply would tell which names exist.
        void this.#record({
          userId: error.userId,
          bundleId: null,
          path: null,
          address,
          size: 0,
          outcome: 'refused',
          reason: `Login from ${address} failed: wrong FTP password`,
        });
      }
      throw error;
    }
  }

  async targetsOf(userId: number): Promise<UploadTargets> {
    const user = await this.#user(userId);
    const { bundles } = await this.deps.directory.current();
    const bundleIds = [...bundles.values()]
      .filter((bundle) => mayRead(user, bundle))
      .map(({ id }) => id)
      .sort((a, b) => a - b);
    return {
      bundleIds,
      defaultBundleId: bundleIds.find((id) => id === user.defaultBundleId) ?? null,
    };
  }

  async accept(
    origin: UploadOrigin,
    bundleId: number,
    filename: string,
    picture: StagedPicture,
  ): Promise<void> {
    await this.makeJob(origin, bundleId, filename, picture);
  }

  async makeJob(
    origin: UploadOrigin,
    bundleId: number,
    filename: string,
    picture: StagedPicture,
  ): Promise<Job> {
    const { streams, originals, workflows, log } = this.deps;
    const user = await this.#user(origin.userId);
    requireReadable(user, await streams.bundles.load(bundleId), bundleId);

    const jobId = timeOrderedId();
    const { size, sha256, imageDigest } = picture;
    const upload = {
      ...origin,
      bundleId,
      uploader: user.username,
      filename,
      size,
      sha256,
      imageDigest,
    };
    // The file first, and it stays if the append fails: a timeout does not say that nothing was written.
    await originals.keep(jobId, picture.path);
    const job = await streams.jobs.execute(jobId, (known) =>
      acceptUpload(known, jobId, upload, now()),
    );
    if (!job) throw notFound('Job', jobId);
    log.info({ jobId, bundleId, filename, size }, 'Upload accepted');
    workflows.startInBackground({ id: jobId, filename, bundleId });
    return job;
  }

  async note(
    origin: UploadOrigin,
    outcome: 'ignored' | 'refused',
    reason: string,
    size: number,
  ): Promise<void> {
    const bundleId = await this.#bundleMeant(origin).catch(() => null);
    await this.#record({ ...origin, bundleId, size, outcome, reason });
  }

  /** Never a bundle that the user may not upload to: a stranger must not write into its owner's log. */
  async #bundleMeant({ userId, path }: UploadOrigin): Promise<number | null> {
    const targets = await this.targetsOf(userId);
    if (!mayEnter(path, targets)) return null;
    return bundleNamedBy(path, targets) ?? targets.defaultBundleId;
  }

  /** Never rejects. */
  async #record(entry: Omit<UploadEvent, 'type' | 'at' | 'uploadId'>): Promise<void> {
    const { streams, log } = this.deps;
    const uploadId = timeOrderedId();
    log.info(entry, `Upload ${entry.outcome}`);
    await streams.uploads
      .execute(uploadId, () => [{ type: 'UploadNoted', at: now(), uploadId, ...entry }])
      .catch((error: unknown) => log.warn({ err: error, ...entry }, 'Could not note an upload'));
  }

  async #confirmLogin({ id, ftpPasswordHash }: User): Promise<void> {
    if ((await this.#user(id)).ftpPasswordHash === ftpPasswordHash) return;
    throw new AppError(
      'unauthenticated',
      'The FTP password has been changed. Log in again with the new one',
    );
  }

  async #user(userId: number): Promise<User> {
    const user = userWithId(await this.deps.streams.users.load('all'), userId);
    if (!user) throw new AppError('unauthenticated', 'This account has been deleted');
    return user;
  }
}
