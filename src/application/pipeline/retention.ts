import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Logger } from 'pino';
import { jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { unlessMissing } from '../../common/errors';
import { now, timeOfId } from '../../common/time';
import { destinationOf } from '../../domain/bundles/decider';
import { isLiveGallery } from '../../domain/destinations/decider';
import { isThere } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import { removeOriginal, type Cutoffs } from '../../domain/jobs/retention';
import { ORIGINALS_FOLDER, type Originals } from '../../files/originals';
import type { Thumbnails } from '../../files/thumbnails/thumbnails';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';

interface Dependencies {
  settings: { DATA_DIR: string };
  readModels: ReadModels;
  streams: Streams;
  jobs: JobLog;
  pictures: PictureLog;
  originals: Originals;
  thumbnails: Thumbnails;
  log: Logger;
}

/** Removes the originals that have been kept long enough. Their jobs' history stays. */
export async function removeOldOriginals(
  deps: Dependencies,
  cutoffs: Cutoffs,
  signal: AbortSignal,
): Promise<void> {
  const { readModels, jobs } = deps;
  const latest = cutoffs.done > cutoffs.unsent ? cutoffs.done : cutoffs.unsent;
  // What a crash or a failure left behind after its event.
  for await (const ids of olderIdsOnDisk(deps, latest)) {
    if (signal.aborted) return;
    for (const { id, originalRemoved } of await readModels.get(jobsModel, ids))
      if (originalRemoved) await removeFiles(deps, id);
  }
  for (const kind of ['done', 'unsent'] as const) {
    const filter = { tags: [[`retention:${kind}`]], below: cutoffs[kind] };
    for (const id of cutoffs[kind] ? await readModels.ids(jobsModel, filter) : []) {
      if (signal.aborted) return;
      const { uploads } = await deps.pictures.load(await jobs.load(id));
      const originalId = uploads.find((each) => each.id === id)?.originalId;
      const sharing = uploads.filter(
        (each) => each.originalId === originalId && !each.originalRemoved,
      );
      const removal = (job: Job, at: string) =>
        removeOriginal(
          job,
          uploads.filter((each) => each.id !== job.id),
          cutoffs,
          at,
        );
      if (await isInLiveGallery(deps, sharing)) continue;
      if (!sharing.every((job) => removal(job, now()).length > 0)) continue;
      // The events first: a retry that comes at this moment either stops the removal or is refused.
      // The upload's own is the last, as it stands for the file.
      for (const each of sharing.toReversed()) {
        const job = await jobs.record(each.id, removal);
        if (!job.originalRemoved) break;
        if (job.id === originalId) await removeFiles(deps, job.id);
      }
    }
  }
}

/** Its caption may still have to be corrected there. */
async function isInLiveGallery({ streams }: Dependencies, jobs: Job[]): Promise<boolean> {
  const current = jobs.find(({ replacedBy, withdrawn }) => replacedBy === null && !withdrawn);
  const bundle = current && (await streams.bundles.load(current.bundleId));
  return (
    current?.distributions.some(
      (each) => isThere(each) && isLiveGallery(destinationOf(bundle, each.destinationId), now()),
    ) ?? false
  );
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
    const ids = names.map((name) => basename(name, '.jpg')).filter((id) => timeOfId(id) < cutoffMs);
    if (ids.length > 0) yield ids;
  }
}
