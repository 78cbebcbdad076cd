import type { Logger } from 'pino';
import { v7 as timeOrderedId } from 'uuid';
import { AppError, notFound } from '../../common/errors';
import { now } from '../../common/time';
import { mayRead, requireOpen } from '../../domain/bundles/access';
import { archivedNamedBy, bundleMeantBy, type UploadTargets } from '../../domain/bundles/folders';
import { acceptUpload } from '../../domain/jobs/decider';
import type { Job } from '../../domain/jobs/job';
import { userWithId, type User } from '../../domain/users/decider';
import type { Originals } from '../../files/originals';
import type { StagedPicture } from '../../files/staging/upload-check';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';
import type { IngestServices, JobRunner, Login, UploadNote, UploadOrigin } from '../ports';
import { WrongPassword, type Authentication } from '../users/authentication';
import { Throttled } from '../users/throttle';
import type { IncomingPictures } from './incoming';
import type { UploadNotes } from './notes';

interface Dependencies {
  streams: Streams;
  authentication: Authentication;
  directory: BundleDirectory;
  originals: Originals;
  pictures: PictureLog;
  workflows: JobRunner;
  notes: UploadNotes;
  incoming: IncomingPictures;
  log: Logger;
}

/** Turns what comes in into jobs. */
export class Intake implements IngestServices {
  constructor(private readonly deps: Dependencies) {}

  async logIn(name: string, password: string, address: string): Promise<Login> {
    try {
      const user = await this.deps.authentication.verify('ftpUsername', name, password, address);
      return { userId: user.id, confirm: () => this.#confirmLogin(user) };
    } catch (error) {
      const { notes } = this.deps;
      if (error instanceof WrongPassword)
        notes.refusedLogin(name, address, 'wrong FTP password', true);
      else if (error instanceof Throttled)
        notes.refusedLogin(name, address, 'too many wrong passwords, so it must wait');
      throw error;
    }
  }

  async targetsOf(userId: number): Promise<UploadTargets> {
    const user = await this.#user(userId);
    const { bundles } = await this.deps.directory.current();
    const theirs = [...bundles.values()]
      .filter((bundle) => mayRead(user, bundle))
      .sort((a, b) => a.id - b.id);
    return {
      bundleIds: theirs.filter(({ archived }) => !archived).map(({ id }) => id),
      archivedIds: theirs.filter(({ archived }) => archived).map(({ id }) => id),
      defaultBundleId: theirs.find(({ id }) => id === user.defaultBundleId)?.id ?? null,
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
    const { streams, originals, pictures, workflows, log } = this.deps;
    const user = await this.#user(origin.userId);
    const bundle = requireOpen(user, await streams.bundles.load(bundleId), bundleId);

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
      isAlwaysNew: bundle.duplicates === 'deliver',
    };
    // The file first, and it stays if the append fails: a timeout does not say that nothing was written.
    await originals.keep(jobId, picture.path);
    // The upload is safe without the picture's knowing of it, and its workflow makes up for a failure.
    const leaveToWorkflow = (error: unknown): undefined => {
      log.warn({ jobId, err: error }, 'The picture will be settled later');
    };
    const [accepted, hasOthers] = await Promise.all([
      streams.jobs.executeUnread(jobId, (known) => acceptUpload(known, jobId, upload, now())),
      pictures.register({ ...upload, id: jobId }).catch(leaveToWorkflow),
    ]);
    // Before the reply, so that from then on no older version is sent, and no withdrawn one.
    const settled =
      hasOthers &&
      (await pictures
        .settle(upload)
        .then(() => streams.jobs.load(jobId))
        .catch(leaveToWorkflow));
    const job = settled || accepted;
    if (!job) throw notFound('Job', jobId);
    log.info({ jobId, bundleId, filename, size }, 'Upload accepted');
    workflows.startInBackground({ id: jobId, filename, bundleId });
    return job;
  }

  async note(entry: UploadNote): Promise<string | undefined> {
    return this.deps.notes.record(entry, await this.#bundleMeant(entry).catch(() => null));
  }

  noteRefusedLogin(name: string, address: string, reason: string): void {
    this.deps.notes.refusedLogin(name, address, reason);
  }

  expectPicture(bundleId: number): () => void {
    return this.deps.incoming.expect(bundleId);
  }

  /** Never a bundle that the user may not upload to: a stranger must not write into its owner's log. */
  async #bundleMeant({ userId, path }: UploadNote): Promise<number | null> {
    if (path === null) return null;
    const targets = await this.targetsOf(userId);
    return archivedNamedBy(path, targets) ?? bundleMeantBy(path, targets);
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
