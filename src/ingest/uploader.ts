import { join, posix } from 'node:path';
import type { Readable } from 'node:stream';
import type { Logger } from 'pino';
import type { IngestServices, UploadOrigin } from '../application/ports';
import { AppError } from '../common/errors';
import { bundleFor, bundleNamedBy, checkFolder, folderOfBundle } from '../domain/bundles/folders';
import { hasJpegName } from '../domain/uploads/jpeg-name';
import type { Staged, Staging } from '../files/staging/staging';
import { interruption, UploadRefusal, type StagedPicture } from '../files/staging/upload-check';
import { explain, explainServerSide } from './failures';
import { Home } from './home';

export interface UploaderContext {
  dataDir: string;
  staging: Staging;
  services: IngestServices;
  log: Logger;
}

export interface Upload {
  path: string;
  /** How many bytes of the file already there come first. */
  resumeAt: number | 'end';
  /** Called only once nothing speaks against the upload. */
  openSource(): Promise<Readable>;
  /** Throws if the protocol can tell that the bytes were altered on the way. */
  checkIntact(): void;
  /** Whether the protocol can tell that the source was cut, although it seemed to end. */
  brokeOff(staged: Staged): boolean;
}

/** What a signed-in user's uploads and renames lead to: a job, or a note of why not. */
export class Uploader {
  private lastRefusedFolder: string | undefined;
  /**
   * The picture that this connection has just sent under a temporary name. Another may use the
   * same name before the rename, and each must still get a job for its own picture.
   */
  private held: { sentAs: string; picture: StagedPicture } | undefined;

  constructor(
    private readonly context: UploaderContext,
    private readonly userId: number,
    private readonly address: string,
  ) {}

  async home(): Promise<Home> {
    const { dataDir, services } = this.context;
    const targets = await services.targetsOf(this.userId).catch(rethrowServerSide);
    return new Home(join(dataDir, 'homes', String(this.userId)), targets);
  }

  /** The home, for entering or making `folder`. A camera gives up here, so a refusal is noted. */
  async homeWith(folder: string): Promise<Home> {
    const home = await this.home();
    try {
      checkFolder(folder, home.targets);
      return home;
    } catch (error) {
      // Clients try CWD, MKD and CWD again.
      if (folder !== this.lastRefusedFolder) await this.noteRefusal(folder, error, 0);
      this.lastRefusedFolder = folder;
      throw error;
    }
  }

  /** Resolves, with words for the client, when the upload is safe or may be forgotten. */
  async store(upload: Upload): Promise<string> {
    const { path } = upload;
    await this.release();
    let staged: Staged | undefined;
    try {
      const home = await this.home();
      const bundleId = hasJpegName(path) ? bundleFor(posix.dirname(path), home.targets) : undefined;
      await home.prepare(path);
      staged = await this.receive(home, upload);
      if (!(staged.outcome instanceof UploadRefusal && staged.outcome.kind === 'not_jpeg')) {
        upload.checkIntact();
      }
      return bundleId === undefined
        ? await this.settleOtherName(home, path, staged)
        : await this.settleJpegName(home, path, staged, bundleId);
    } catch (error) {
      await this.noteRefusal(path, error, staged?.size ?? 0);
      throw error;
    } finally {
      if (staged) await this.discard(staged);
    }
  }

  async checkRenamable(path: string): Promise<void> {
    const home = await this.home();
    if (this.held?.sentAs !== path) await home.entry(path);
  }

  /** A file that gets a JPEG name, or a picture moved into another bundle's folder, makes a job. */
  async rename(from: string, to: string): Promise<string> {
    const home = await this.home();
    const own = this.held?.sentAs === from ? this.held.picture : undefined;
    const { size } = own ?? (await home.entry(from));
    let words = 'Renamed';
    // Folders have no size either.
    if (size === 0 || !makesJob(home, from, to)) {
      await home.move(from, to);
    } else {
      words = await this.acceptRenamed(home, from, to, own).catch(async (error: unknown) => {
        await this.noteRefusal(to, error, size);
        throw error;
      });
    }
    await this.release();
    return words;
  }

  async remove(path: string): Promise<void> {
    const home = await this.home();
    await home.file(path);
    await home.remove(path);
    if (this.held?.sentAs === path) await this.release();
  }

  /** Lets go of the held picture; call it when the user leaves. Never rejects. */
  async release(): Promise<void> {
    const { held } = this;
    this.held = undefined;
    if (held) await this.discard(held.picture);
  }

  private async acceptRenamed(
    home: Home,
    from: string,
    to: string,
    own?: StagedPicture,
  ): Promise<string> {
    const bundleId = bundleFor(posix.dirname(to), home.targets);
    await home.prepare(to);
    const staged = own
      ? { path: own.path, outcome: own }
      : await this.context.staging.recheck(home.locate(from));
    try {
      if (staged.outcome instanceof UploadRefusal) throw staged.outcome;
      const words = await this.accept(home, to, bundleId, staged.outcome);
      await home.removeTwin(from, to).catch((error: unknown) => this.logUntidy(error));
      return words;
    } finally {
      if (!own) await this.discard(staged);
    }
  }

  private async receive(home: Home, upload: Upload): Promise<Staged> {
    await this.context.staging.checkRoom().catch(rethrowServerSide);
    const earlier = await earlierPartOf(home, upload);
    try {
      const source = await upload.openSource();
      // Or, after a failure, the client would resume onto an older picture of the same name.
      if (!earlier) await home.remove(upload.path);
      const staged = await this.context.staging.receive(source, earlier).catch(rethrowServerSide);
      return upload.brokeOff(staged) ? { ...staged, outcome: interruption(staged.size) } : staged;
    } finally {
      earlier?.destroy();
    }
  }

  private async settleJpegName(
    home: Home,
    path: string,
    staged: Staged,
    bundleId: number,
  ): Promise<string> {
    const { outcome } = staged;
    if (!(outcome instanceof UploadRefusal)) return this.accept(home, path, bundleId, outcome);
    if (outcome.kind === 'empty') return this.ignore(home, path, staged, 'the file is empty');
    // A client that finds a file at full size takes it as sent, so only a true part may show.
    const isPart = outcome.kind === 'cut' || (outcome.kind === 'interrupted' && !staged.reachedEnd);
    if (isPart) await home.put(staged.path, path);
    else if (outcome.kind !== 'interrupted') await home.remove(path);
    throw outcome;
  }

  private async settleOtherName(home: Home, path: string, staged: Staged): Promise<string> {
    const { outcome } = staged;
    if (!(outcome instanceof UploadRefusal)) {
      const picture = { ...outcome, path: await this.context.staging.pin(outcome.path) };
      this.held = { sentAs: path, picture };
      return this.ignore(home, path, staged, 'a JPEG under another name, kept until it is renamed');
    }
    if (outcome.kind === 'interrupted') await home.put(staged.path, path);
    else if (outcome.kind === 'spliced') await home.remove(path);
    else return this.ignore(home, path, staged, 'not a JPEG name');
    throw outcome;
  }

  private async accept(
    home: Home,
    path: string,
    bundleId: number,
    picture: StagedPicture,
  ): Promise<string> {
    await this.context.services
      .accept(this.originOf(path), bundleId, posix.basename(path), picture)
      .catch(rethrowServerSide);
    // The job exists, so nothing from here on may turn into a refusal.
    await home.put(picture.path, path).catch((error: unknown) => this.logUntidy(error));
    return `Accepted for ${folderOfBundle(bundleId)}`;
  }

  private async ignore(home: Home, path: string, staged: Staged, why: string): Promise<string> {
    await home.put(staged.path, path);
    const words = `Ignored: ${why}`;
    await this.context.services.note(this.originOf(path), 'ignored', words, staged.size);
    return words;
  }

  private noteRefusal(path: string, error: unknown, size: number): Promise<void> {
    return this.context.services.note(this.originOf(path), 'refused', explain(error).message, size);
  }

  private async discard({ path }: { path: string }): Promise<void> {
    await this.context.staging.discard(path).catch((error: unknown) => this.logUntidy(error));
  }

  private logUntidy(error: unknown): void {
    this.context.log.warn({ err: error, userId: this.userId }, 'Could not tidy up after an upload');
  }

  private originOf(path: string): UploadOrigin {
    return { userId: this.userId, path, address: this.address };
  }
}

async function earlierPartOf(
  home: Home,
  { path, resumeAt }: Upload,
): Promise<Readable | undefined> {
  if (resumeAt === 0) return undefined;
  const size = (await home.find(path))?.size ?? 0;
  const length = resumeAt === 'end' ? size : resumeAt;
  if (length > size) {
    throw new AppError('invalid', `Cannot resume at byte ${length}: only ${size} bytes are here`);
  }
  return length > 0 ? home.readStart(path, length) : undefined;
}

function makesJob({ targets }: Home, from: string, to: string): boolean {
  if (!hasJpegName(to)) return false;
  if (!hasJpegName(from)) return true;
  const before = bundleNamedBy(posix.dirname(from), targets) ?? targets.defaultBundleId;
  const after = bundleNamedBy(posix.dirname(to), targets);
  return after !== undefined && after !== before;
}

function rethrowServerSide(error: unknown): never {
  throw explainServerSide(error);
}
