import { invalid } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { isEditor } from '../../domain/bundles/access';
import { destinationOf, wakeDestinations } from '../../domain/bundles/decider';
import { addDeliveries, cancelJob, requestRetry } from '../../domain/jobs/decider';
import { isWaiting, type Distribution } from '../../domain/jobs/distribution';
import { distributionOf } from '../../domain/jobs/job';
import { routesBesideTheRules } from '../../domain/jobs/routing';
import { cancelSchema, retrySchema, sendSchema, type JobView } from '../../domain/jobs/schemas';
import { jobView } from '../../domain/jobs/view';
import { cancelsWith, requireSendable } from '../../domain/pictures/decider';
import { restore, withdraw } from '../../domain/pictures/image';
import { withdrawSchema, type WithdrawalResult } from '../../domain/pictures/schemas';
import { holdersOf } from '../../domain/pictures/view';
import { personOf, type Actor } from '../../domain/users/actor';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';
import type { JobRunner } from '../ports';
import { managedJob } from './access';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  pictures: PictureLog;
  workflows: JobRunner;
}

export class JobCommands {
  constructor(private readonly deps: Dependencies) {}

  async retry(actor: Actor, id: string, input: unknown): Promise<JobView> {
    const { pictures } = this.deps;
    const { job, bundle } = await managedJob(
      this.deps.streams,
      actor,
      id,
      'editors and its uploader',
    );
    const { resend = [] } = parseInput(retrySchema, input);
    const isKnown = (each: number) => distributionOf(job, each) && destinationOf(bundle, each);
    requireAll('resend', resend, isKnown, "this job's, or has been deleted");
    const idsOf = (which: (each: Distribution) => boolean) =>
      job.distributions.filter(which).map(({ destinationId }) => destinationId);
    await pictures.change(job, async ({ withdrawal }) => {
      if (withdrawal) return;
      // First, or a login that was refused would fail the picture again without being tried.
      await this.#wake(bundle.id, [
        ...idsOf(({ status }) => status === 'failed' || status === 'cancelled'),
        ...resend,
      ]);
      await pictures.record(id, (current, at) =>
        requestRetry(current, resend, personOf(actor), at),
      );
      // A destination that is down is otherwise left alone until its next probe. Only now, or the
      // picture would go at once under its old routing.
      await this.#wake(bundle.id, idsOf(isWaiting));
    });
    return this.#view(id);
  }

  async send(actor: Actor, id: string, input: unknown): Promise<JobView> {
    const { pictures } = this.deps;
    const { job, bundle } = await managedJob(this.deps.streams, actor, id, 'editors');
    const { destination_ids: ids } = parseInput(sendSchema, input);
    requireAll('destination_ids', ids, (each) => destinationOf(bundle, each), "this bundle's");
    const routes = routesBesideTheRules(bundle, { by_hand: ids });
    await pictures.change(job, async (picture, fresh) => {
      requireSendable(picture, fresh);
      await this.#wake(bundle.id, [...new Set(ids)]);
      await pictures.record(id, (current, at) =>
        addDeliveries(current, routes, personOf(actor), at),
      );
    });
    return this.#view(id);
  }

  async cancel(actor: Actor, id: string, input: unknown = {}): Promise<JobView> {
    const { pictures } = this.deps;
    const { job, bundle } = await managedJob(
      this.deps.streams,
      actor,
      id,
      'editors and its uploader',
    );
    const { destination_ids: ids } = parseInput(cancelSchema, input);
    const isKnown = (each: number) => destinationOf(bundle, each) ?? distributionOf(job, each);
    requireAll('destination_ids', ids ?? [], isKnown, "this bundle's");
    const order = {
      cause: 'by_user',
      user: personOf(actor),
      destinationIds: ids && [...new Set(ids)],
    } as const;
    await pictures.change(job, async (picture, fresh) => {
      for (const [each, its] of cancelsWith(picture, fresh, order)) {
        if (isEditor(actor, bundle) || each.userId === actor.id)
          await pictures.record(each.id, (current, at) => cancelJob(current, its, at));
      }
    });
    return this.#view(id);
  }

  async withdraw(actor: Actor, id: string, input: unknown): Promise<WithdrawalResult> {
    const { pictures, streams, jobs } = this.deps;
    const { job, bundle } = await managedJob(
      this.deps.streams,
      actor,
      id,
      'editors and its uploader',
    );
    const reason = parseInput(withdrawSchema, input).reason || null;
    await pictures.change(job, () =>
      streams.images.execute(job, (image) => withdraw(image, personOf(actor), reason, now())),
    );
    return { has_it: holdersOf(await pictures.load(await jobs.load(id)), bundle) };
  }

  async restore(actor: Actor, id: string): Promise<JobView> {
    const { pictures, streams } = this.deps;
    const { job } = await managedJob(this.deps.streams, actor, id, 'editors');
    await pictures.change(job, () =>
      streams.images.execute(job, (image) => restore(image, personOf(actor), now())),
    );
    return this.#view(id);
  }

  async #wake(bundleId: number, destinationIds: number[]): Promise<void> {
    await this.deps.streams.bundles.execute(bundleId, (bundle) =>
      wakeDestinations(bundle, destinationIds, now()),
    );
  }

  async #view(id: string): Promise<JobView> {
    return jobView(await this.deps.jobs.load(id), this.deps.workflows.urlOf(id));
  }
}

function requireAll(
  key: string,
  ids: number[],
  isKnown: (id: number) => unknown,
  whose: string,
): void {
  const strangers = ids.flatMap((id, index) =>
    isKnown(id)
      ? []
      : { path: `${key}[${index}]`, message: `destination ${id} is not one of ${whose}` },
  );
  if (strangers.length > 0) throw invalid(strangers);
}
