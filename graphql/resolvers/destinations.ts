import { Arg, Args, Ctx, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { orderOfId } from '../../projections/projection';
import type { HealthView } from '../../src/application/destinations/health';
import { cursorOfOrder } from '../../src/common/paging';
import type { TestResult } from '../../src/delivery/types';
import type { BundleView } from '../../src/domain/bundles/schemas';
import type { DestinationView, RemoteView } from '../../src/domain/destinations/schemas';
import type { Context } from '../context';
import { toFilter, toInput } from '../names';
import {
  Bundle,
  Destination,
  DestinationChanges,
  DestinationFilter,
  DestinationHealth,
  DestinationRetry,
  DestinationTest,
  NewDestination,
  RcloneRemote,
} from '../types';

@Resolver(() => Destination)
export class DestinationResolver {
  @Query(() => [Destination])
  async destinations(
    @Ctx() { app, actor }: Context,
    @Args(() => DestinationFilter) args: object,
  ): Promise<DestinationView[]> {
    return (await app.queries.destinations.list(actor, toFilter(args))).items;
  }

  @Query(() => Destination)
  destination(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<DestinationView> {
    return app.queries.destinations.get(actor, id);
  }

  @Query(() => DestinationHealth)
  destinationHealth(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<HealthView> {
    return app.queries.destinations.health(actor, id);
  }

  @Mutation(() => Destination)
  createDestination(
    @Ctx() { app, actor, origin }: Context,
    @Arg('input', () => NewDestination) input: object,
  ): Promise<DestinationView> {
    return app.commands.destinations.create(actor, toInput(input), origin);
  }

  @Mutation(() => Destination, { description: 'Changes only the keys given.' })
  updateDestination(
    @Ctx() { app, actor, origin }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => DestinationChanges) input: object,
  ): Promise<DestinationView> {
    return app.commands.destinations.update(actor, id, toInput(input), origin);
  }

  @Mutation(() => Boolean, {
    description: "Takes it out of its bundle's rules, and cancels its waiting deliveries.",
  })
  async deleteDestination(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<boolean> {
    await app.commands.destinations.delete(actor, id);
    return true;
  }

  @Mutation(() => DestinationTest, { description: 'The message names the step that failed.' })
  testDestination(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<TestResult> {
    return app.commands.destinations.test(actor, id);
  }

  @Mutation(() => Destination, { description: "Makes a gallery's link anew, and ends the old." })
  renewGalleryLink(
    @Ctx() { app, actor, origin }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<DestinationView> {
    return app.commands.destinations.renewLink(actor, id, origin);
  }

  @Query(() => [RcloneRemote], { description: "For admins: those of the operator's config." })
  rcloneRemotes(@Ctx() { app, actor }: Context): Promise<RemoteView[]> {
    return app.queries.remotes(actor);
  }

  @Mutation(() => DestinationRetry, {
    description: 'Sends its failed deliveries again, and wakes the waiting ones.',
  })
  retryDestination(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<{ retried: number }> {
    return app.commands.backlogs.retryDestination(actor, id);
  }

  @FieldResolver(() => DestinationHealth)
  health(
    @Ctx() context: Context,
    @Root() { id }: DestinationView,
  ): Promise<HealthView | undefined> {
    return context.load('health', id, async (ids) => {
      const healths = new Map<number, HealthView>();
      for (const each of ids) healths.set(each, await this.destinationHealth(context, each));
      return healths;
    });
  }

  @FieldResolver(() => String)
  cursor(@Root() { id }: DestinationView): string {
    return cursorOfOrder(orderOfId(id));
  }

  @FieldResolver(() => Bundle, { nullable: true })
  bundle(
    @Ctx() context: Context,
    @Root() destination: DestinationView,
  ): Promise<BundleView | undefined> {
    return context.bundle(destination.bundle_id);
  }
}
