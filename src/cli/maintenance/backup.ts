import { mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { StartupError, systemCodeOf } from '../../common/errors';
import { syncFolder } from '../../common/sync-folder';
import { now } from '../../common/time';
import { VERSION } from '../../common/version';
import { GALLERIES_FOLDER } from '../../files/galleries';
import { Memos, MEMOS_FOLDER } from '../../files/memos';
import { Originals, ORIGINALS_FOLDER } from '../../files/originals';
import { KEY_FILE } from '../../secrets/root-key';
import { decodeEvent } from '../../stores/event-encoding';
import type { EventStore } from '../../stores/event-store';
import {
  EVENTS,
  eventsOf,
  FORMAT,
  INDEX,
  MANIFEST,
  type Entry,
  type Manifest,
} from './backup-format';
import { chunksOf, namesIn, syncTree, writeDurably } from './files';
import { eventAsJson, readLog } from './log-copy';
import type { Progress } from './progress';
import { KeyCheck } from './secret-key';

interface Source {
  events: EventStore;
  dataDir: string;
  key: string;
}

export interface BackupSummary {
  events: number;
  originals: number;
  /** Jobs whose original was no longer in the data folder. */
  gone: number;
}

const TLS_FOLDER = 'tls';

/**
 * Needs no lock: an original is on disk before its event is in the log and never changes, so the
 * log up to one position, with the originals that it names, is consistent.
 */
export async function writeBackup(
  source: Source,
  target: string,
  progress: Progress,
): Promise<BackupSummary> {
  await claim(target);
  try {
    return await new BackupWriter(source, target, progress).write();
  } catch (error) {
    for (const name of [
      MANIFEST,
      INDEX,
      KEY_FILE,
      ORIGINALS_FOLDER,
      MEMOS_FOLDER,
      GALLERIES_FOLDER,
      TLS_FOLDER,
      EVENTS,
    ])
      await rm(join(target, name), { recursive: true, force: true }).catch(() => undefined);
    throw error;
  }
}

/** Of two backups to one folder, only one can create the first file. */
async function claim(target: string): Promise<void> {
  const taken = new StartupError(`${target} is not empty; a backup needs a new or empty folder`);
  if ((await namesIn(target)).length > 0) throw taken;
  await mkdir(target, { recursive: true, mode: 0o700 });
  const file = await open(join(target, EVENTS), 'wx', 0o600).catch((error: unknown) => {
    throw systemCodeOf(error) === 'EEXIST' ? taken : error;
  });
  await file.close();
}

class BackupWriter {
  readonly #summary: BackupSummary = { events: 0, originals: 0, gone: 0 };
  #jobs = 0;
  #files = 0;

  constructor(
    private readonly source: Source,
    private readonly target: string,
    private readonly progress: Progress,
  ) {}

  async write(): Promise<BackupSummary> {
    const { target } = this;
    const createdAt = now();
    const index = await writeDurably(join(target, INDEX), this.#indexLines());
    await syncTree(target);
    const manifest: Manifest = {
      ...FORMAT,
      release: VERSION,
      created_at: createdAt,
      events: this.#summary.events,
      files: this.#files,
      index,
    };
    await writeDurably(join(target, MANIFEST), [`${JSON.stringify(manifest, null, 2)}\n`]);
    await syncFolder(target);
    await syncFolder(dirname(target));
    return this.#summary;
  }

  async *#indexLines(): AsyncGenerator<string> {
    for await (const entry of this.#saveAll()) {
      this.#files++;
      yield `${JSON.stringify(entry)}\n`;
    }
  }

  async *#saveAll(): AsyncGenerator<Entry> {
    yield this.#save(EVENTS, this.#eventLines());
    yield this.#save(KEY_FILE, [`${this.source.key}\n`]);
    yield* this.#saveCertificates();
    yield* this.#saveOriginals();
    yield* this.#saveMemos();
    yield* this.#saveGalleries();
  }

  async *#saveGalleries(): AsyncGenerator<Entry> {
    const { dataDir } = this.source;
    for (const id of await namesIn(join(dataDir, GALLERIES_FOLDER))) {
      const folder = join(GALLERIES_FOLDER, id);
      for (const name of (await namesIn(join(dataDir, folder))).filter((each) =>
        each.endsWith('.jpg'),
      )) {
        const entry = await this.#saveUnlessGone(join(folder, name), join(dataDir, folder, name));
        if (entry) yield entry;
      }
    }
  }

  async *#saveMemos(): AsyncGenerator<Entry> {
    const memos = new Memos(this.source.dataDir);
    for (const id of await memos.ids()) {
      const entry = await this.#saveUnlessGone(join(MEMOS_FOLDER, id), memos.pathOf(id));
      if (entry) yield entry;
    }
  }

  async *#eventLines(): AsyncGenerator<string> {
    this.progress.step('Saving events');
    const keyCheck = new KeyCheck();
    for await (const stored of readLog(this.source.events)) {
      // A newer release's event may name files that this one would leave out, so it stops the backup.
      const event = decodeEvent(stored);
      keyCheck.see(event);
      if (event.type === 'UploadAccepted') this.#jobs++;
      this.#summary.events++;
      this.progress.advance();
      yield `${eventAsJson(stored)}\n`;
    }
    keyCheck.warnUnlessOpens(this.source.key, this.progress);
  }

  async *#saveCertificates(): AsyncGenerator<Entry> {
    const folder = join(this.source.dataDir, TLS_FOLDER);
    if ((await namesIn(folder)).length === 0) return;
    for (const name of await readdir(folder, { recursive: true })) {
      const path = join(folder, name);
      if ((await stat(path)).isFile()) yield this.#save(join(TLS_FOLDER, name), chunksOf(path));
    }
  }

  async *#saveOriginals(): AsyncGenerator<Entry> {
    const { dataDir } = this.source;
    const originals = new Originals(dataDir);
    this.progress.step('Saving originals', this.#jobs);
    for await (const saved of eventsOf(this.target)) {
      const event = decodeEvent({ ...saved, position: '' });
      if (event.type !== 'UploadAccepted') continue;
      const path = originals.pathOf(event.jobId);
      const entry = await this.#saveUnlessGone(relative(dataDir, path), path);
      this.#summary[entry ? 'originals' : 'gone']++;
      this.progress.advance();
      if (!entry) continue;
      if (entry.sha256 !== event.upload.sha256)
        this.progress.warn(`${path} has changed since its upload; it was saved as it is now.`);
      yield entry;
    }
  }

  async #saveUnlessGone(name: string, path: string): Promise<Entry | undefined> {
    try {
      return await this.#save(name, chunksOf(path));
    } catch (error) {
      if (systemCodeOf(error) !== 'ENOENT') throw error;
      await rm(join(this.target, name));
      return undefined;
    }
  }

  async #save(path: string, chunks: AsyncIterable<Buffer | string> | string[]): Promise<Entry> {
    return { path, ...(await writeDurably(join(this.target, path), chunks)) };
  }
}
