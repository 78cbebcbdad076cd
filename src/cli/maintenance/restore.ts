import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { jobsModel } from '../../../projections/folds/jobs';
import { lockDataDir } from '../../server/data-lock';
import type { Settings } from '../../server/settings';
import { openStores, type Stores } from '../../server/stores';
import { StartupError } from '../../common/errors';
import { KEY_FILE } from '../../secrets/root-key';
import {
  entriesOf,
  EVENTS,
  eventsOf,
  readManifest,
  verifyBackup,
  type Manifest,
} from './backup-format';
import { chunksOf, namesIn, syncTree, writeDurably } from './files';
import { copyLog, countCopied } from './log-copy';
import type { Progress } from './progress';
import { rebuildReadModels } from './rebuild';
import { UnfinishedMark } from './unfinished';

export interface RestoreSummary {
  createdAt: string;
  events: number;
  /** Jobs that were under way at the time of the backup, and go on at the next start. */
  unfinishedJobs: number;
}

/** The embedded log commits concurrent appends in the order of the calls, with one sync for all. */
const EMBEDDED_APPENDS_AT_ONCE = 100;

/** Left by the lock and by opening the stores. The embedded log is then checked for events like any other. */
const SCAFFOLDING = /^(lock|read-models\.db(-wal|-shm)?)$/;
const EMBEDDED_LOG = /^events\.db(-wal|-shm)?$/;

export async function restoreBackup(
  source: string,
  settings: Settings,
  log: Logger,
  progress: Progress,
): Promise<RestoreSummary> {
  const manifest = await readManifest(source);
  const mark = new UnfinishedMark(settings.DATA_DIR, 'restore');
  // Before the long check of the backup, and again under the lock.
  await requireRoom(settings, mark, manifest);
  await verifyBackup(source, manifest, progress);
  await requireSameKey(source, settings);

  const lock = lockDataDir(settings.DATA_DIR);
  let stores: Stores | undefined;
  try {
    const isRepeat = await requireRoom(settings, mark, manifest);
    stores = await openStores(settings, log);
    if (!isRepeat && (await stores.events.head()) !== undefined) {
      throw new StartupError(
        'The event store holds ImageBundle events already; a restore needs an empty one',
      );
    }
    const copy = {
      source: () => eventsOf(source),
      total: manifest.events,
      target: stores.events,
      appendsAtOnce: settings.EVENTSTORE_URL === undefined ? EMBEDDED_APPENDS_AT_ONCE : 1,
      progress,
    };
    if (isRepeat) progress.step('Comparing what was restored before');
    const copied = await countCopied(copy);

    if (!isRepeat) await mark.set(manifest.index.sha256);
    await copyFiles(source, manifest, settings, progress);
    await copyLog(copy, copied);
    await rebuildReadModels(stores, progress);
    const unfinishedJobs = await stores.documents.count(jobsModel.collection, { tags: [['open']] });
    await mark.clear();
    return { createdAt: manifest.created_at, events: manifest.events, unfinishedJobs };
  } finally {
    await stores?.close();
    lock.release();
  }
}

/** Says whether the folder holds an interrupted restore of this backup. Rejects if it holds anything else. */
async function requireRoom(
  { DATA_DIR, EVENTSTORE_URL }: Settings,
  mark: UnfinishedMark,
  manifest: Manifest,
): Promise<boolean> {
  const begun = await mark.read();
  if (begun === manifest.index.sha256) return true;
  if (begun) {
    throw new StartupError(
      `${DATA_DIR} holds an unfinished restore of another backup; finish that one, or use an empty folder and event store`,
    );
  }
  const isOpenedLog = (name: string): boolean =>
    EVENTSTORE_URL === undefined && EMBEDDED_LOG.test(name);
  const [other] = (await namesIn(DATA_DIR)).filter(
    (name) => name !== mark.name && !SCAFFOLDING.test(name) && !isOpenedLog(name),
  );
  if (other === undefined) return false;
  throw new StartupError(
    `${DATA_DIR} is not empty (it holds ${other}); a restore never overwrites, so set IMAGEBUNDLE_DATA_DIR to a new or empty folder`,
  );
}

async function requireSameKey(source: string, { SECRET_KEY }: Settings): Promise<void> {
  const path = join(source, KEY_FILE);
  if (SECRET_KEY === undefined || SECRET_KEY === (await readFile(path, 'utf8')).trim()) return;
  throw new StartupError(
    `IMAGEBUNDLE_SECRET_KEY is not the backup's key, so no destination password would open; set it to the text of ${path}`,
  );
}

async function copyFiles(
  source: string,
  manifest: Manifest,
  { DATA_DIR, SECRET_KEY }: Settings,
  progress: Progress,
): Promise<void> {
  // A key that is kept in a setting is kept out of the data folder on purpose.
  const skipped = SECRET_KEY === undefined ? [EVENTS] : [EVENTS, KEY_FILE];
  progress.step('Copying files', manifest.files - skipped.length);
  for await (const { path, sha256 } of entriesOf(source)) {
    if (skipped.includes(path)) continue;
    const written = await writeDurably(join(DATA_DIR, path), chunksOf(join(source, path)));
    if (written.sha256 !== sha256)
      throw new StartupError(`${join(source, path)} changed while it was being restored`);
    progress.advance();
  }
  await syncTree(DATA_DIR);
}
