import { posix } from 'node:path';
import type { Readable } from 'node:stream';
import { AppError } from '../common/errors';
import { tidyUp, type IngestContext } from './context';
import type { Entry, Home } from './home';
import { Snapshot } from './snapshot';

/** Each holds a file open. A client resumes a file right after it has asked about it. */
const REMEMBERED_FILES = 32;

/**
 * A home as one session sees it, with the uploads that are under way. It remembers what the session
 * was told of a file, so that a resume goes on from exactly that, whatever has happened since.
 */
export class HomeView {
  readonly #told = new Map<string, Snapshot>();
  /** The sizes in the latest listing, which may have too many files to hold open. */
  #listed = new Map<string, number>();

  constructor(private readonly context: IngestContext) {}

  async sizeOf(home: Home, path: string): Promise<number> {
    await home.refuseFolder(path);
    const snapshot = await this.#snapshot(home, path);
    this.#remember(path, snapshot ?? Snapshot.EMPTY);
    if (!snapshot) throw new AppError('not_found', `${path} does not exist`);
    return snapshot.shownSize;
  }

  async entry(home: Home, path: string): Promise<Entry> {
    const stored = await home.find(path);
    if (stored?.isFolder) return stored;
    const size = await this.sizeOf(home, path);
    return { name: posix.basename(path), isFolder: false, modified: new Date(), ...stored, size };
  }

  async list(home: Home, folder: string): Promise<Entry[]> {
    for (const path of this.#told.keys()) if (posix.dirname(path) === folder) this.forget(path);
    const entries = new Map((await home.list(folder)).map((entry) => [entry.name, entry]));
    for (const name of this.context.claims.namesIn(home.locate(folder))) {
      const entry = await this.entry(home, posix.join(folder, name)).catch(() => undefined);
      if (entry) entries.set(name, entry);
    }
    this.#listed = new Map(
      [...entries].map(([name, { size }]) => [posix.join(folder, name), size]),
    );
    return [...entries.values()];
  }

  /** For a command whose reply has no sizes, and so must not change what the session was told. */
  async withoutSizes<Result>(look: (view: HomeView) => Promise<Result>): Promise<Result> {
    const view = new HomeView(this.context);
    return look(view).finally(() => view.forgetAll());
  }

  /** Hands `use` a file's bytes from `start` on. */
  async download<Result>(
    home: Home,
    path: string,
    start: number,
    use: (content: Readable) => Promise<Result>,
  ): Promise<Result> {
    await home.file(path);
    const snapshot = await Snapshot.ofFile(home.locate(path), this.context.otherFiles);
    try {
      const content = await snapshot?.read(start, snapshot.size);
      if (content) return await use(content);
      throw new AppError('gone', `${path} is not a JPEG, and only its name and size are kept`);
    } finally {
      await snapshot?.close();
    }
  }

  /** What a resume goes on from, and after how many bytes. The caller closes the snapshot. */
  async resumePoint(home: Home, path: string, at: number | 'end'): Promise<[Snapshot, number]> {
    const [told, listed] = [this.#told.get(path), this.#listed.get(path)];
    this.#told.delete(path);
    this.forget(path);
    if (told && at === 'end') return [told, told.shownSize];
    if (told && at !== 'end' && at <= told.size) return [told, at];
    await told?.close();
    const current = (await this.#snapshot(home, path)) ?? Snapshot.EMPTY;
    const length = at === 'end' ? (listed ?? current.shownSize) : at;
    if (length <= current.size) return [current, length];
    await current.close();
    const words = `Cannot resume at byte ${length}: only ${current.size} bytes are here`;
    throw new AppError('invalid', words);
  }

  forget(path: string): void {
    const told = this.#told.get(path);
    this.#told.delete(path);
    this.#listed.delete(path);
    if (told) void tidyUp(this.context, told.close());
  }

  forgetAll(): void {
    for (const path of this.#told.keys()) this.forget(path);
  }

  #remember(path: string, snapshot: Snapshot): void {
    this.forget(path);
    const [oldest] = this.#told.set(path, snapshot).keys();
    if (oldest && this.#told.size > REMEMBERED_FILES) this.forget(oldest);
  }

  #snapshot(home: Home, path: string): Promise<Snapshot | undefined> {
    const { claims, otherFiles } = this.context;
    const location = home.locate(path);
    return claims.inspect(
      location,
      async (progress) =>
        (progress && (await Snapshot.ofUpload(progress))) ?? Snapshot.ofFile(location, otherFiles),
    );
  }
}
