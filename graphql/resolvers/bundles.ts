import { Arg, Args, Ctx, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { cursorOfOrder } from '../../src/common/paging';
import { orderOfId } from '../../projections/projection';
import type { BundleView } from '../../src/domain/bundles/schemas';
import type { DestinationView } from '../../src/domain/destinations/schemas';
import type { JobView } from '../../src/domain/jobs/schemas';
import type { Context } from '../context';
import { NESTED_JOBS } from '../limits';
import { toFilter, toInput } from '../names';
import {
  Bundle,
  BundleChanges,
  BundleCopyArgs,
  BundleFilter,
  BundleJobFilter,
  Destination,
  Job,
  NewBundle,
  PageArgs,
} from '../types';

@Resolver(() => Bundle)
export class BundleResolver {
  @Query(() => [Bundle])
  async bundles(
    @Ctx() { app, actor }: Context,
    @Args(() => BundleFilter) args: object,
  ): Promise<BundleView[]> {
    return (await app.queries.bundles.list(actor, toFilter(args))).items;
  }

  @Query(() => Bundle)
  bundle(@Ctx() { app, actor }: Context, @Arg('id', () => Int) id: number): Promise<BundleView> {
    return app.queries.bundles.get(actor, id);
  }

  @Mutation(() => Bundle)
  createBundle(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => NewBundle) input: object,
  ): Promise<BundleView> {
    return app.commands.bundles.create(actor, toInput(input));
  }

  @Mutation(() => Bundle, { description: 'Changes only the keys given.' })
  updateBundle(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => BundleChanges) input: object,
  ): Promise<BundleView> {
    return app.commands.bundles.update(actor, id, toInput(input));
  }

  @Mutation(() => Bundle, { description: 'With destinations of its own on the same recipients.' })
  copyBundle(
    @Ctx() { app, actor, origin }: Context,
    @Arg('id', () => Int) id: number,
    @Args(() => BundleCopyArgs) args: object,
  ): Promise<BundleView> {
    return app.commands.copies.copy(actor, id, toFilter(args), origin);
  }

  @Mutation(() => Boolean, { description: 'Deletes its destinations too. Jobs stay.' })
  async deleteBundle(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<boolean> {
    await app.commands.bundles.delete(actor, id);
    return true;
  }

  @FieldResolver(() => String)
  cursor(@Root() { id }: BundleView): string {
    return cursorOfOrder(orderOfId(id));
  }
}

@Resolver(() => Bundle)
export class BundleContentsResolver {
  @FieldResolver(() => [Destination])
  async destinations(
    @Ctx() context: Context,
    @Root() { id }: BundleView,
    @Args(() => PageArgs) args: object,
  ): Promise<DestinationView[]> {
    const found = await context.load(`destinations ${JSON.stringify(args)}`, id, (ids) =>
      context.app.queries.destinations.listByBundle(context.actor, ids, toFilter(args)),
    );
    return found ?? [];
  }

  @FieldResolver(() => [Job], {
    description: `Newest first; ${NESTED_JOBS} unless a limit is given.`,
  })
  async jobs(
    @Ctx() context: Context,
    @Root() { id }: BundleView,
    @Args(() => BundleJobFilter) args: object,
  ): Promise<JobView[]> {
    const found = await context.load(`jobs ${JSON.stringify(args)}`, id, (ids) =>
      context.app.queries.jobs.listByBundle(context.actor, ids, {
        limit: NESTED_JOBS,
        ...toFilter(args),
      }),
    );
    return found ?? [];
  }
}
