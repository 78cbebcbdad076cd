import { jobsModel, TROUBLE_TAG } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { invalid, notFound } from '../../common/errors';
import { inGroups } from '../../common/in-groups';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { isEditor, mayReadJobs } from '../../domain/bundles/access';
import { dismissTrouble } from '../../domain/jobs/decider';
import { needsAPerson, parseTroubleKey } from '../../domain/jobs/troubles';
import { dismissalSchema, REFUSED_UPLOADS } from '../../domain/summary/schemas';
import { personOf, type Actor } from '../../domain/users/actor';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { UploadQueries } from '../uploads/queries';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  readModels: ReadModels;
  uploads: UploadQueries;
}

export class SummaryCommands {
  constructor(private readonly deps: Dependencies) {}

  /** Pictures leave everybody's summary, so a member dismisses only their own. Refusals leave the actor's. */
  async dismiss(actor: Actor, input: unknown): Promise<{ dismissed: number }> {
    const { streams, jobs, readModels } = this.deps;
    const { trouble } = parseInput(dismissalSchema, input);
    if (trouble === REFUSED_UPLOADS) return this.#dismissRefusals(actor);
    const key = parseTroubleKey(trouble);
    if (!key || !Number.isSafeInteger(key.bundleId) || !needsAPerson(key)) {
      throw invalid([
        {
          path: 'trouble',
          message: 'must be that of a failed, held, unrouted or near_miss problem',
        },
      ]);
    }
    const bundle = await streams.bundles.load(key.bundleId);
    if (!bundle || !mayReadJobs(actor, bundle)) throw notFound('Bundle', key.bundleId);
    const tags = [
      [TROUBLE_TAG + trouble],
      ...(isEditor(actor, bundle) ? [] : [[`user:${actor.id}`]]),
    ];
    const ids = await readModels.ids(jobsModel, { tags });
    await inGroups(ids, (id) =>
      jobs.record(id, (job, at) => dismissTrouble(job, trouble, personOf(actor), at)),
    );
    return { dismissed: ids.length };
  }

  async #dismissRefusals(actor: Actor): Promise<{ dismissed: number }> {
    const refusals = await this.deps.uploads.unresolved(actor, undefined);
    const upTo = refusals[0]?.created_at;
    await this.deps.streams.dismissals.execute(actor.id, (before) =>
      upTo && upTo > before ? [{ type: 'RefusalsDismissed', at: now(), upTo }] : [],
    );
    return { dismissed: refusals.length };
  }
}
