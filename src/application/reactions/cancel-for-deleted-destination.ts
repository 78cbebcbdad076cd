import { inGroups } from '../../common/in-groups';
import type { EventOf } from '../../domain/catalogue';
import { abandonDelivery } from '../../domain/jobs/decider';
import type { BundleDirectory } from '../log/bundle-directory';
import type { JobLog } from '../log/job-log';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { Reaction } from './reactions';

interface Dependencies {
  directory: BundleDirectory;
  unfinished: UnfinishedJobs;
  jobs: JobLog;
}

/** The last two can follow the deletion: a routing that was under way, or a reset in Temporal. */
type Cause = EventOf<'DestinationDeleted' | 'JobRouted' | 'DeliveryReopened'>;

/** Nothing waits or is held for a destination that is gone. Recovery tells the workflows. */
export function cancelForDeletedDestination({
  directory,
  unfinished,
  jobs,
}: Dependencies): Reaction<Cause> {
  return {
    name: 'cancel-for-deleted-destination',
    events: { DestinationDeleted: true, JobRouted: true, DeliveryReopened: true },
    async react(events) {
      const named = events.flatMap((event) =>
        event.type === 'JobRouted'
          ? event.routes.map((each) => each.destinationId)
          : event.destinationId,
      );
      const { destinations } = await directory.current();
      for (const id of new Set(named.filter((each) => !destinations.has(each)))) {
        await inGroups(
          await unfinished.idsAt(id, ['pending', 'retrying', 'scheduled', 'held']),
          (jobId) => jobs.record(jobId, (job, at) => abandonDelivery(job, id, at)),
        );
      }
    },
  };
}
