import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from '../../server/settings';
import { StartupError, systemCodeOf } from '../../common/errors';
import { syncFolder } from '../../common/sync-folder';
import { writeDurably } from './files';

/** A file in the data folder that stands from a command's first write until its work is verified. */
export class UnfinishedMark {
  readonly name: string;
  readonly path: string;

  constructor(
    private readonly dataDir: string,
    command: 'restore' | 'migrate',
  ) {
    this.name = `unfinished-${command}`;
    this.path = join(dataDir, this.name);
  }

  /** Its note, or `undefined` if there is no mark. */
  read(): Promise<string | undefined> {
    return readFile(this.path, 'utf8').catch((error: unknown) => {
      // Whoever opens the folder next has a better message for one that cannot be used.
      if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(systemCodeOf(error) ?? '')) return undefined;
      throw error;
    });
  }

  async set(note = ''): Promise<void> {
    await writeDurably(this.path, [note]);
    await syncFolder(this.dataDir);
  }

  async clear(): Promise<void> {
    await rm(this.path, { force: true });
    await syncFolder(this.dataDir);
  }
}

/** Half a log lacks the record of deliveries that were made, so a server on it would make them again. */
export async function refuseHalfCopiedLog({ DATA_DIR, EVENTSTORE_URL }: Settings): Promise<void> {
  if ((await new UnfinishedMark(DATA_DIR, 'restore').read()) !== undefined) {
    throw new StartupError(
      `A restore into ${DATA_DIR} has not finished; run \`imagebundle restore\` again`,
    );
  }
  const migration = new UnfinishedMark(DATA_DIR, 'migrate');
  if (EVENTSTORE_URL !== undefined && (await migration.read()) !== undefined) {
    throw new StartupError(
      `The move to EventStoreDB has not finished; run \`imagebundle migrate\` again, or unset IMAGEBUNDLE_EVENTSTORE_URL to go on with the embedded log`,
    );
  }
}
