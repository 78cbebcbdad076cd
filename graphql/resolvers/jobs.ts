import {
  Arg,
  Args,
  Ctx,
  FieldResolver,
  ID,
  Int,
  Mutation,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import { cursorOfOrder } from '../../src/common/paging';
import { orderOfTime } from '../../projections/projection';
import type { BundleView } from '../../src/domain/bundles/schemas';
import type { DestinationView } from '../../src/domain/destinations/schemas';
import type { DistributionView, JobEventView, JobView } from '../../src/domain/jobs/schemas';
import type { Context } from '../context';
import { toFilter } from '../names';
import {
  Bundle,
  CancelArgs,
  Destination,
  Distribution,
  Job,
  JobEvent,
  JobFilter,
  RetryArgs,
} from '../types';

@Resolver(() => Job)
export class JobResolver {
  @Query(() => [Job], { description: 'Newest first.' })
  async jobs(
    @Ctx() { app, actor }: Context,
    @Args(() => JobFilter) args: object,
  ): Promise<JobView[]> {
    return (await app.queries.jobs.list(actor, toFilter(args))).items;
  }

  @Query(() => Job)
  job(@Ctx() { app, actor }: Context, @Arg('id', () => ID) id: string): Promise<JobView> {
    return app.queries.jobs.get(actor, id);
  }

  @Query(() => [JobEvent], { description: 'Oldest first.' })
  jobEvents(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<JobEventView[]> {
    return app.queries.jobDetails.history(actor, id);
  }

  @Mutation(() => Job, {
    description: "Routes it again under today's rules, and sends it wherever it has not arrived.",
  })
  retryJob(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => RetryArgs) { resend }: { resend?: number[] | null },
  ): Promise<JobView> {
    return app.commands.jobs.retry(actor, id, { resend: resend ?? undefined });
  }

  @Mutation(() => Job, { description: 'Stops what has not been sent.' })
  cancelJob(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => CancelArgs) args: object,
  ): Promise<JobView> {
    return app.commands.jobs.cancel(actor, id, toFilter(args));
  }

  @Subscription(() => Job, {
    description: 'Each job as it changes, in one bundle or in all that the caller may see.',
    subscribe: ({
      context,
      args,
    }: SubscribeResolverData<unknown, { bundleId?: number | null }, Context>) =>
      context.app.jobUpdates.watch(() => context.authenticate(), args.bundleId ?? undefined),
  })
  jobUpdated(
    @Root() job: JobView,
    @Arg('bundleId', () => Int, { nullable: true }) _bundleId?: number,
  ): JobView {
    return job;
  }

  @FieldResolver(() => String)
  cursor(@Root() job: JobView): string {
    return cursorOfOrder(orderOfTime(job.created_at, job.id));
  }

  @FieldResolver(() => Int, { description: 'How many versions its picture has.' })
  async versions(@Ctx() context: Context, @Root() job: JobView): Promise<number> {
    const count = await context.load('versions', job.picture_id, (ids) =>
      context.app.queries.jobs.versionCounts(ids),
    );
    return count ?? 1;
  }

  @FieldResolver(() => Bundle, { nullable: true, description: 'Null once it has been deleted.' })
  bundle(@Ctx() context: Context, @Root() job: JobView): Promise<BundleView | undefined> {
    return context.bundle(job.bundle_id);
  }
}

@Resolver(() => Distribution)
export class DistributionResolver {
  @FieldResolver(() => Destination, {
    nullable: true,
    description: 'Null once it has been deleted.',
  })
  destination(
    @Ctx() context: Context,
    @Root() distribution: DistributionView,
  ): Promise<DestinationView | undefined> {
    return context.load('destination', distribution.destination_id, (ids) =>
      context.app.queries.destinations.getMany(context.actor, ids),
    );
  }
}
