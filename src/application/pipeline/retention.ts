import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Logger } from 'pino';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { unlessMissing } from '../../common/errors';
import { removeOriginal } from '../../domain/jobs/decider';
import { ORIGINALS_FOLDER, type Originals } from '../../files/originals';
import type { Thumbnails } from '../../files/thumbnails/thumbnails';
import type { JobLog } from '../log/job-log';

interface Dependencies {
  settings: { DATA_DIR: string };
  readModels: ReadModels;
  jobs: JobLog;
  originals: Originals;
  thumbnails: Thumbnails;
  log: Logger;
}

/** Removes the originals of jobs that were completed or cancelled before `cutoff`. Their history stays. */
export async function removeOldOriginals(
  deps: Dependencies,
  cutoff: string,
  signal: AbortSignal,
): Promise<void> {
  const { readModels, jobs } = deps;
  // What a crash or a failure left behind after its event.
  for await (const ids of olderIdsOnDisk(deps, cutoff)) {
    if (signal.aborted) return;
    for (const { id, originalRemoved } of await readModels.get(jobsModel, ids))
      if (originalRemoved) await removeFiles(deps, id);
  }
  for (const id of await readModels.ids(jobsModel, { tags: [['removable']], below: cutoff })) {
    if (signal.aborted) return;
    // The event first: a retry that comes at this moment either stops the removal or is refused.
    const job = await jobs.record(id, (current, at) => removeOriginal(current, cutoff, at));
    if (job.originalRemoved) await removeFiles(deps, id);
  }
}

/** The original goes last, as it is what a later pass looks for. */
async function removeFiles(
  { originals, thumbnails, log }: Dependencies,
  jobId: string,
): Promise<void> {
  try {
    await thumbnails.remove(jobId);
    await originals.remove(jobId);
  } catch (error) {
    log.warn({ jobId, err: error }, 'An old original could not be removed');
  }
}

/** A folder at a time. Nearly all originals are younger, and their ids alone show it. */
async function* olderIdsOnDisk(
  { settings, log }: Dependencies,
  cutoff: string,
): AsyncGenerator<string[]> {
  const root = join(settings.DATA_DIR, ORIGINALS_FOLDER);
  const cutoffMs = Date.parse(cutoff);
  const namesIn = async (folder: string): Promise<string[]> => {
    try {
      return (await readdir(folder).catch(unlessMissing)) ?? [];
    } catch (error) {
      log.warn({ folder, err: error }, 'A folder of originals could not be listed');
      return [];
    }
  };
  const folders = await namesIn(root);
  // Not `lost+found`, which a volume of its own has, and only root may read.
  for (const folder of folders.filter(({ length }) => length === 2)) {
    const names = await namesIn(join(root, folder));
    const ids = names.map((name) => basename(name, '.jpg')).filter((id) => timeOf(id) < cutoffMs);
    if (ids.length > 0) yield ids;
  }
}

/** A job's id is a version 7 UUID, which begins with the milliseconds of its making. */
function timeOf(jobId: string): number {
  return parseInt(jobId.replace('-', '').slice(0, 12), 16);
}
