import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { destination, pino, type Logger } from 'pino';
import { lockDataDir } from '../../server/data-lock';
import { loadEnvironment } from '../../server/env-file';
import { Lifetime } from '../../server/lifetime';
import { readSettings, unknownSettings, type Settings } from '../../server/settings';
import { eventLogPath, openStores } from '../../server/stores';
import { messageOf, StartupError } from '../../common/errors';
import { writeBackup } from './backup';
import { migrateLog } from './migrate';
import type { Progress } from './progress';
import { rebuildReadModels } from './rebuild';
import { restoreBackup } from './restore';
import { existingKey } from './secret-key';
import { refuseHalfCopiedLog } from './unfinished';
import { KEY_FILE } from '../../secrets/root-key';
import type { EventStore } from '../../stores/event-store';
import { openEventStoreDb } from '../../stores/eventstoredb/event-store';
import { openSqliteEventStore } from '../../stores/sqlite/event-store';
import { TerminalProgress } from './terminal-progress';

interface Context {
  settings: Settings;
  log: Logger;
  lifetime: Lifetime;
  progress: Progress;
}

export function rebuild(): Promise<void> {
  return run(async (context) => {
    const { settings, log, lifetime, progress } = context;
    await refuseHalfCopiedLog(settings);
    if (settings.EVENTSTORE_URL === undefined) requireEmbeddedLog(settings);
    const stores = await openStores(settings, log);
    lifetime.onStop(() => stores.close());
    await requireEvents(stores.events);
    const events = await rebuildReadModels(stores, progress);
    return [`Rebuilt the read models from ${counted(events, 'event')}.`];
  });
}

export function migrate(): Promise<void> {
  return run(async (context) => {
    const { settings, lifetime, progress } = context;
    const { DATA_DIR: dataDir } = settings;
    if (settings.EVENTSTORE_URL === undefined)
      throw new StartupError('Set IMAGEBUNDLE_EVENTSTORE_URL to the EventStoreDB to move to');
    const embedded = { ...settings, EVENTSTORE_URL: undefined };
    await refuseHalfCopiedLog(embedded);
    const source = openLog({ ...context, settings: embedded });
    const lock = lockDataDir(dataDir);
    lifetime.onStop(() => lock.release());
    await requireEvents(source);
    const key = await existingKey(settings);
    const target = openLog(context);
    const { events, alreadyThere } = await migrateLog({ source, target, dataDir, key }, progress);
    return [
      `EventStoreDB holds all ${counted(events, 'event')}, verified${alreadyThere > 0 ? `; ${alreadyThere} were there already` : ''}. Next:`,
      '- Keep IMAGEBUNDLE_EVENTSTORE_URL set from now on, and start the server.',
      settings.SECRET_KEY === undefined
        ? `- Carry the secret key over: set IMAGEBUNDLE_SECRET_KEY to the text of ${join(dataDir, KEY_FILE)} for every process.`
        : '- Carry the secret key over: give every process this same IMAGEBUNDLE_SECRET_KEY.',
      `- Keep ${dataDir}: the originals stay there. Its events.db is unchanged, and is no longer used.`,
    ];
  });
}

export function backup(target: string): Promise<void> {
  return run(async (context) => {
    const { settings, progress } = context;
    await refuseHalfCopiedLog(settings);
    const events = openLog(context);
    await requireEvents(events);
    const source = { events, dataDir: settings.DATA_DIR, key: await existingKey(settings) };
    const folder = resolve(target);
    const saved = await writeBackup(source, folder, progress);
    if (saved.gone > 0)
      progress.warn(`${counted(saved.gone, 'job')} had no original left in ${settings.DATA_DIR}.`);
    return [
      `Saved ${counted(saved.events, 'event')} and ${counted(saved.originals, 'original')} in ${folder}.`,
      'It holds the secret key, which opens every destination password: keep it private.',
    ];
  });
}

export function restore(source: string): Promise<void> {
  return run(async ({ settings, log, progress }) => {
    const restored = await restoreBackup(resolve(source), settings, log, progress);
    return [
      `Restored the backup of ${restored.createdAt}, with ${counted(restored.events, 'event')}, into ${settings.DATA_DIR}.`,
      restored.unfinishedJobs === 0
        ? 'Every job in it had finished, so starting the server sends nothing.'
        : `Starting the server resumes ${counted(restored.unfinishedJobs, 'unfinished job')}. What the old server delivered of them after the backup is sent again.`,
    ];
  });
}

/** Progress and warnings go to stderr, and the command's closing lines to stdout. */
async function run(command: (context: Context) => Promise<string[]>): Promise<void> {
  const { env } = loadEnvironment();
  const settings = readSettings(env);
  const log = pino({ level: settings.LOG_LEVEL === 'debug' ? 'debug' : 'silent' }, destination(2));
  const lifetime = new Lifetime(log);
  const progress = new TerminalProgress(process.stderr);
  for (const warning of unknownSettings(env)) progress.warn(warning);
  try {
    const lines = await command({ settings, log, lifetime, progress }).finally(() =>
      progress.end(),
    );
    console.log(lines.join('\n'));
  } catch (cause) {
    log.debug({ err: cause }, 'The command failed');
    throw new StartupError(messageOf(cause).replace(/\s*\n\s*/g, ' '), { cause });
  } finally {
    await lifetime.stop();
  }
}

/** The log alone: a backup must work while the read models are down or damaged. */
function openLog({ settings, log, lifetime }: Context): EventStore {
  const store =
    settings.EVENTSTORE_URL === undefined
      ? openSqliteEventStore(requireEmbeddedLog(settings))
      : openEventStoreDb(settings.EVENTSTORE_URL, log);
  lifetime.onStop(() => store.close());
  return store;
}

function requireEmbeddedLog({ DATA_DIR }: Settings): string {
  const path = eventLogPath(DATA_DIR);
  if (existsSync(path)) return path;
  throw new StartupError(`${DATA_DIR} holds no event log; set IMAGEBUNDLE_DATA_DIR`);
}

/** Every installation has its first admin, so an empty log means wrong settings. */
async function requireEvents(events: EventStore): Promise<void> {
  if ((await events.head()) !== undefined) return;
  throw new StartupError(
    'The event log is empty; check IMAGEBUNDLE_DATA_DIR and IMAGEBUNDLE_EVENTSTORE_URL',
  );
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
