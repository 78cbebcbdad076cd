import { inGroups } from '../../common/in-groups';
import type { EventOf } from '../../domain/catalogue';
import type { JobLog } from '../log/job-log';
import type { UnfinishedJobs } from '../log/unfinished-jobs';
import type { Embargoes } from '../pipeline/embargoes';
import type { Reaction } from './reactions';

interface Dependencies {
  unfinished: UnfinishedJobs;
  jobs: JobLog;
  embargoes: Embargoes;
}

/** What waits for a destination follows a change of its embargo. */
export function moveEmbargoes({
  unfinished,
  jobs,
  embargoes,
}: Dependencies): Reaction<EventOf<'DestinationUpdated'>> {
  return {
    name: 'move-embargoes',
    events: { DestinationUpdated: true },
    async react(events) {
      const moved = events.filter(
        ({ changes }) => 'notBefore' in changes || 'delayMinutes' in changes,
      );
      for (const id of new Set(moved.map(({ destinationId }) => destinationId))) {
        const waiting = await unfinished.idsAt(id, ['pending', 'retrying', 'scheduled']);
        await inGroups(waiting, async (jobId) => embargoes.apply(await jobs.load(jobId), true));
      }
    },
  };
}
