import { destinationsModel } from '../../../projections/folds/destinations';
import { jobsModel, TROUBLE_TAG } from '../../../projections/folds/jobs';
import {
  isDown,
  together,
  trafficModel,
  type ServerNews,
} from '../../../projections/folds/traffic';
import type { ReadModels } from '../../../projections/read-models';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { serverKeyOf, type Destination } from '../../domain/destinations/decider';
import { distributionOf, type Job } from '../../domain/jobs/job';
import {
  IN_REVIEW,
  NOT_DELIVERED,
  parseTroubleKey,
  SCHEDULED,
  UNDER_WAY,
  type TroubleKey,
} from '../../domain/jobs/troubles';
import { distributionView } from '../../domain/jobs/view';
import {
  PROBLEM_KINDS,
  summaryFilterSchema,
  type ProblemView,
  type SummaryView,
} from '../../domain/summary/schemas';
import type { Actor } from '../../domain/users/actor';
import type { BundleQueries } from '../bundles/queries';
import type { UploadQueries } from '../uploads/queries';

const MOST_PROBLEMS = 100;

type Counted = TroubleKey & { key: string; count: number };

/** Whether all is well, and if not why. Each count is of a tag that the list of jobs filters by. */
export class SummaryQueries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly bundles: BundleQueries,
    private readonly uploads: UploadQueries,
  ) {}

  async get(actor: Actor, input: unknown): Promise<SummaryView> {
    const { bundle_id } = parseInput(summaryFilterSchema, input);
    const scope = await this.bundles.scope(actor, bundle_id);
    const countOf = async (trouble: string) => ({
      trouble,
      count: await this.readModels.count(jobsModel, { tags: [[TROUBLE_TAG + trouble], ...scope] }),
    });
    const [pictures, newest, not_delivered, under_way, in_review, scheduled, problems, refusals] =
      await Promise.all([
        this.readModels.count(jobsModel, { tags: [...scope, ['latest']] }),
        this.#newest(scope),
        countOf(NOT_DELIVERED),
        countOf(UNDER_WAY),
        countOf(IN_REVIEW),
        countOf(SCHEDULED),
        this.#problems(scope),
        this.uploads.unresolved(actor, bundle_id),
      ]);
    return {
      pictures,
      last_upload_at: newest?.createdAt ?? null,
      not_delivered,
      under_way,
      in_review,
      scheduled,
      problems,
      refused_uploads: refusals.length,
      last_refusals: refusals.slice(0, 3),
    };
  }

  async #problems([bundleTags]: string[][]): Promise<ProblemView[]> {
    const counted = [...(await this.readModels.countTags(jobsModel, TROUBLE_TAG))]
      .flatMap(([tag, count]): Counted[] => {
        const key = tag.slice(TROUBLE_TAG.length);
        const parsed = parseTroubleKey(key);
        return parsed ? [{ ...parsed, key, count }] : [];
      })
      .filter(({ bundleId }) => bundleTags?.includes(`bundle:${bundleId}`) ?? true);
    const ids = [...new Set(counted.flatMap(({ destinationId }) => destinationId ?? []))];
    const destinations = await this.readModels.get(destinationsModel, ids);
    const recipients = destinations.flatMap(({ recipientId }) =>
      recipientId ? `recipient:${recipientId}` : [],
    );
    const related = [
      ...destinations,
      ...(await this.readModels.all(destinationsModel, { tags: [recipients] })),
    ];
    const serverOf = new Map(related.map((each) => [each.id, serverKeyOf(each)]));
    const traffic = await this.readModels.get(trafficModel, [...serverOf.keys()]);
    const at = now();
    const problems = counted
      .flatMap((each) => {
        const destination = destinations.find(({ id }) => id === each.destinationId);
        const lately = together(
          traffic.filter(
            ({ destinationId }) =>
              destination && serverOf.get(destinationId) === serverKeyOf(destination),
          ),
        );
        return problemOf(each, destination, isDown(lately, at) ? lately : undefined) ?? [];
      })
      .sort(
        (a, b) =>
          Number(isPastMending(a)) - Number(isPastMending(b)) ||
          PROBLEM_KINDS.indexOf(a.kind) - PROBLEM_KINDS.indexOf(b.kind) ||
          b.count - a.count,
      );
    return Promise.all(problems.slice(0, MOST_PROBLEMS).map((each) => this.#withExample(each)));
  }

  async #withExample(problem: ProblemView): Promise<ProblemView> {
    if (problem.kind === 'outage' || problem.kind === 'paused') return problem;
    const job = await this.#newest([[TROUBLE_TAG + problem.trouble]]);
    const distribution = job && distributionOf(job, problem.destination_id ?? 0);
    if (!distribution)
      return { ...problem, error: problem.kind === 'failed' ? (job?.error ?? null) : null };
    const { cause, error, missing_fields, other_requirements, destination_name } =
      distributionView(distribution);
    return {
      ...problem,
      cause,
      error,
      missing_fields,
      other_requirements,
      destination_name: problem.destination_name ?? destination_name,
    };
  }

  async #newest(tags: string[][]): Promise<Job | undefined> {
    return (await this.readModels.page(jobsModel, { tags, descending: true }, { limit: 1 }))
      .items[0];
  }
}

/** Its destination has been deleted, so it can only be dismissed. */
function isPastMending({ destination_id, destination_name }: ProblemView): boolean {
  return destination_id !== null && destination_name === null;
}

/** All that waits for a destination that is down or paused is one problem. Otherwise waiting is none. */
function problemOf(
  counted: Counted,
  destination: Destination | undefined,
  outage: ServerNews | undefined,
): ProblemView | undefined {
  const standstill = destination?.enabled === false ? 'paused' : outage && 'outage';
  const kind = counted.kind === 'waiting' ? standstill : counted.kind;
  if (!kind || (kind === 'retrying' && standstill)) return undefined;
  const lastError = kind === 'outage' ? outage?.lastError : undefined;
  return {
    trouble: counted.key,
    count: counted.count,
    kind,
    bundle_id: counted.bundleId,
    destination_id: counted.destinationId,
    destination_name: destination?.name ?? null,
    recipient_id: destination?.recipientId ?? null,
    cause: lastError?.cause ?? null,
    error: lastError?.message ?? null,
    missing_fields: [],
    other_requirements: [],
    since: (lastError && outage?.downSince) ?? null,
  };
}
