import * as fs from 'node:fs/promises';
import { dirname, posix, resolve } from 'node:path';
import { AppError, unlessMissing } from '../common/errors';
import {
  bundleNamedBy,
  checkFolder,
  folderOfBundle,
  mayEnter,
  type UploadTargets,
} from '../domain/bundles/folders';
import { checkNames } from './paths';

export interface Entry {
  name: string;
  isFolder: boolean;
  size: number;
  modified: Date;
}

const STATS_AT_ONCE = 64;

/**
 * A user's private files, seen with the bundles they have at this moment. Paths come from
 * `resolvePath`. Files are only ever replaced, never written to: one may be a job's original.
 */
export class Home {
  constructor(
    private readonly root: string,
    readonly targets: UploadTargets,
  ) {}

  /** Where a path is on disk. Refuses bad names, and whatever lies in a foreign bundle's folder. */
  locate(path: string): string {
    checkNames(path);
    checkFolder(posix.dirname(path), this.targets);
    return resolve(this.root, `.${path}`);
  }

  async find(path: string): Promise<Entry | undefined> {
    const name = posix.basename(path);
    const stats = await fs.stat(this.locate(path)).catch(unlessMissing);
    if (!stats) {
      return this.isFixed(path)
        ? { name, isFolder: true, size: 0, modified: new Date() }
        : undefined;
    }
    const isFolder = stats.isDirectory();
    if (isFolder && !mayEnter(path, this.targets)) return undefined;
    return { name, isFolder, size: isFolder ? 0 : stats.size, modified: stats.mtime };
  }

  async entry(path: string): Promise<Entry> {
    const entry = await this.find(path);
    if (!entry) throw new AppError('not_found', `${path} does not exist`);
    return entry;
  }

  async file(path: string): Promise<Entry> {
    const entry = await this.entry(path);
    if (entry.isFolder) throw new AppError('invalid', `${path} is a folder`);
    return entry;
  }

  async folder(path: string): Promise<Entry> {
    checkFolder(path, this.targets);
    const entry = await this.entry(path);
    if (!entry.isFolder) throw new AppError('invalid', `${path} is not a folder`);
    return entry;
  }

  async list(folder: string): Promise<Entry[]> {
    await this.folder(folder);
    const stored = (await fs.readdir(this.locate(folder)).catch(unlessMissing)) ?? [];
    const bundles = folder === '/' ? this.targets.bundleIds.map(folderOfBundle) : [];
    const paths = [...new Set([...bundles, ...stored])]
      .sort()
      .map((name) => posix.join(folder, name));
    const entries: Entry[] = [];
    for (let at = 0; at < paths.length; at += STATS_AT_ONCE) {
      const batch = paths.slice(at, at + STATS_AT_ONCE).map((path) => this.find(path));
      entries.push(...(await Promise.all(batch)).filter((entry) => entry !== undefined));
    }
    return entries;
  }

  async makeFolder(path: string): Promise<void> {
    checkFolder(path, this.targets);
    await fs.mkdir(this.locate(path), { recursive: true });
  }

  async removeFolder(path: string): Promise<void> {
    await this.folder(path);
    this.checkMovable(path);
    await fs.rmdir(this.locate(path));
  }

  async refuseFolder(path: string): Promise<void> {
    if ((await this.find(path))?.isFolder) throw new AppError('invalid', `${path} is a folder`);
  }

  /** Makes sure that a file can be put at `path`, creating the folders above it. */
  async prepare(path: string): Promise<void> {
    await this.refuseFolder(path);
    await this.makeFolder(posix.dirname(path));
  }

  /** Moves a staged file in, replacing in one step any file of that name. */
  async put(stagedPath: string, path: string): Promise<void> {
    await fs.rename(stagedPath, this.locate(path));
  }

  async remove(path: string): Promise<void> {
    await fs.unlink(this.locate(path)).catch(unlessMissing);
  }

  /** Removes `path` unless another upload has taken that name since `twin` was linked to it. */
  async removeTwin(path: string, twin: string): Promise<void> {
    const [first, second] = await Promise.all(
      [path, twin].map((each) => fs.stat(this.locate(each), { bigint: true }).catch(unlessMissing)),
    );
    if (first?.ino === second?.ino) await this.remove(path);
  }

  async move(from: string, to: string): Promise<void> {
    this.checkMovable(from);
    this.checkMovable(to);
    if ((await this.entry(from)).isFolder) checkFolder(to, this.targets);
    const target = this.locate(to);
    await fs.mkdir(dirname(target), { recursive: true });
    await fs.rename(this.locate(from), target);
  }

  async setModified(path: string, time: Date): Promise<void> {
    if ((await this.entry(path)).isFolder) await this.makeFolder(path);
    await fs.utimes(this.locate(path), time, time);
  }

  /** The home and its bundle folders exist whether or not they are on disk yet. */
  private isFixed(path: string): boolean {
    if (posix.dirname(path) !== '/') return false;
    return path === '/' || bundleNamedBy(path, this.targets) !== undefined;
  }

  private checkMovable(path: string): void {
    if (this.isFixed(path)) throw new AppError('forbidden', `${path} cannot be moved or removed`);
  }
}
