import { notFound } from '../../common/errors';
import { now } from '../../common/time';
import { isEditor, requireOwned } from '../../domain/bundles/access';
import { requireDestination, wakeDestinations } from '../../domain/bundles/decider';
import type { Destination } from '../../domain/destinations/decider';
import { retryDelivery } from '../../domain/jobs/decider';
import { personOf, type Actor } from '../../domain/users/actor';
import type { BundleDirectory } from '../log/bundle-directory';
import type { Streams } from '../log/streams';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { PictureLog } from '../pictures/picture-log';

interface Dependencies {
  streams: Streams;
  pictures: PictureLog;
  directory: BundleDirectory;
  unfinished: UnfinishedJobs;
}

/** Sends all that failed at destinations, and wakes what is waiting there. */
export class BacklogRetries {
  constructor(private readonly deps: Dependencies) {}

  async retryDestination(actor: Actor, id: number): Promise<{ retried: number }> {
    const { directory, streams } = this.deps;
    const stored = await streams.bundles.load(await directory.bundleIdOf(id));
    const isEditors = stored && !stored.deleted && isEditor(actor, stored);
    const bundle = isEditors ? stored : requireOwned(actor, stored, notFound('Destination', id));
    return this.retry(actor, [requireDestination(bundle, id)]);
  }

  /** Checks no access. */
  async retry(actor: Actor, destinations: Destination[]): Promise<{ retried: number }> {
    const { streams, unfinished, pictures } = this.deps;
    const deliveries: { jobId: string; id: number }[] = [];
    for (const { id, bundleId } of destinations) {
      await streams.bundles.execute(bundleId, (bundle) => wakeDestinations(bundle, [id], now()));
      for (const jobId of await unfinished.idsAt(id, ['failed', 'retrying']))
        deliveries.push({ jobId, id });
    }
    // Ids sort by time, so the oldest picture goes first.
    for (const { jobId, id } of deliveries.sort((a, b) => a.jobId.localeCompare(b.jobId)))
      await pictures.record(jobId, (job, at) => retryDelivery(job, id, at, personOf(actor)));
    return { retried: deliveries.length };
  }
}
