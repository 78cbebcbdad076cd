import { join, posix } from 'node:path';
import { bundleFor, bundleNamedBy, checkFolder, bundleMeantBy } from '../domain/bundles/folders';
import { becomesMemo } from '../domain/memos/memo';
import { hasJpegName, mayBePicture } from '../domain/uploads/jpeg-name';
import { UploadRefusal, type StagedPicture } from '../files/staging/upload-check';
import { tidyUp, type IngestContext } from './context';
import { rethrowServerSide } from './failures';
import { Home } from './home';
import { HomeView } from './home-view';
import { checkNames } from './paths';
import { Reception, type Received, type Upload } from './reception';
import { Snapshot } from './snapshot';
import { UploadLog } from './upload-log';

/** What a signed-in user's uploads and renames lead to: a job, or a note of why not. */
export class Uploader {
  readonly view: HomeView;
  readonly log: UploadLog;
  /**
   * The picture that this connection has just sent under a temporary name. Another may use the
   * same name before the rename, and each must still get a job for its own picture.
   */
  private held: ({ sentAs: string } & NonNullable<Received['waiting']>) | undefined;

  constructor(
    private readonly context: IngestContext,
    private readonly userId: number,
    address: string,
  ) {
    this.view = new HomeView(context);
    this.log = new UploadLog(context.services, userId, address);
  }

  async home(): Promise<Home> {
    const { dataDir, services } = this.context;
    const targets = await services.targetsOf(this.userId).catch(rethrowServerSide);
    return new Home(join(dataDir, 'homes', String(this.userId)), targets);
  }

  /** The home, for entering or making `folder`. A camera gives up here, so a refusal is noted. */
  async homeWith(folder: string): Promise<Home> {
    try {
      const home = await this.home();
      checkNames(folder);
      checkFolder(folder, home.targets);
      return home;
    } catch (error) {
      await this.log.refusedStep(folder, error);
      throw error;
    }
  }

  /** Resolves, with words for the client, when the upload is safe or may be forgotten. */
  async store(upload: Upload): Promise<string> {
    const { path } = upload;
    await this.releaseHeld();
    try {
      const { words, waiting } = await this.receive(await this.home(), upload);
      this.held = waiting && { sentAs: path, ...waiting };
      return words;
    } catch (error) {
      await this.log.refused(path, error);
      throw error;
    }
  }

  async checkRenamable(path: string): Promise<void> {
    const home = await this.home();
    if (this.held?.sentAs !== path) await home.entry(path);
  }

  /** A file that gets a JPEG name, or a picture moved into another bundle's folder, makes a job. */
  async rename(from: string, to: string): Promise<string> {
    const { claims, otherFiles } = this.context;
    const home = await this.home();
    const own = this.held?.sentAs === from ? this.held : undefined;
    const { size } = own?.picture ?? (await home.entry(from));
    let words = 'Renamed';
    // Folders have no size either.
    if (size === 0 || !makesJob(home, from, to)) {
      await claims.seize(home.locate(to), () => home.move(from, to));
      if (size > 0 && becomesMemo(from, to)) await this.keepMemo(home, to, size);
    } else {
      words = await this.acceptRenamed(home, from, to, own?.picture).catch(
        async (error: unknown) => {
          await this.log.refused(to, error, size);
          throw error;
        },
      );
      if (own?.keptId) await tidyUp(this.context, otherFiles.remove(own.keptId));
    }
    for (const path of [from, to]) this.view.forget(path);
    await this.releaseHeld();
    return words;
  }

  async remove(path: string): Promise<void> {
    const home = await this.home();
    await this.view.sizeOf(home, path);
    this.view.forget(path);
    await this.context.claims.seize(home.locate(path), () => home.remove(path));
    if (this.held?.sentAs === path) await this.releaseHeld();
  }

  /** Call it when the user leaves. Never rejects. */
  async release(): Promise<void> {
    this.view.forgetAll();
    await this.releaseHeld();
  }

  private async receive(home: Home, upload: Upload): Promise<Received> {
    const { context, view } = this;
    const { path, resumeAt } = upload;
    const bundleId = hasJpegName(path) ? bundleFor(posix.dirname(path), home.targets) : undefined;
    await home.prepare(path);
    await context.staging.disk.requireReserve().catch(rethrowServerSide);
    const [earlier, length] =
      resumeAt === 0 ? [Snapshot.EMPTY, 0] : await view.resumePoint(home, path, resumeAt);
    view.forget(path);
    const likelyBundleId = mayBePicture(path) && bundleMeantBy(posix.dirname(path), home.targets);
    const endExpecting = likelyBundleId && context.services.expectPicture(likelyBundleId);
    try {
      return await context.claims.during(home.locate(path), (claim) =>
        new Reception(context, this.log, home, claim, upload).run(bundleId, earlier, length),
      );
    } finally {
      if (endExpecting) endExpecting();
      await tidyUp(context, earlier.close());
    }
  }

  private async keepMemo(home: Home, path: string, size: number): Promise<void> {
    const { otherFiles } = this.context;
    const snapshot = await Snapshot.ofFile(home.locate(path), otherFiles);
    if (!snapshot) return;
    const { keptId } = snapshot;
    const hasBytes = await snapshot.read(size, size).finally(() => snapshot.close());
    if (!hasBytes) return;
    const memo = keptId === undefined ? home.locate(path) : otherFiles.pathOf(keptId);
    const reason = 'Renamed, and kept as a voice memo';
    await this.log.note(path, { outcome: 'ignored', reason, size, memo });
  }

  private async releaseHeld(): Promise<void> {
    const { held, context } = this;
    this.held = undefined;
    if (held) await tidyUp(context, context.staging.discard(held.picture.path));
  }

  private async acceptRenamed(
    home: Home,
    from: string,
    to: string,
    own?: StagedPicture,
  ): Promise<string> {
    const { context } = this;
    const bundleId = bundleFor(posix.dirname(to), home.targets);
    await home.prepare(to);
    const { path, outcome } = own
      ? { path: own.path, outcome: own }
      : await context.staging.recheck(home.locate(from));
    try {
      if (outcome instanceof UploadRefusal) throw outcome;
      context.claims.announce(home.locate(to), outcome);
      const words = await this.log.accept(to, bundleId, outcome);
      const show = async (): Promise<void> => {
        await home.put(path, to);
        await home.removeTwin(from, to);
      };
      await tidyUp(context, context.claims.seize(home.locate(to), show));
      return words;
    } finally {
      if (!own) await tidyUp(context, context.staging.discard(path));
    }
  }
}

function makesJob({ targets }: Home, from: string, to: string): boolean {
  if (!hasJpegName(to)) return false;
  if (!hasJpegName(from)) return true;
  const after = bundleNamedBy(posix.dirname(to), targets);
  return after !== undefined && after !== bundleMeantBy(posix.dirname(from), targets);
}
