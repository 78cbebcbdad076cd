import { Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { PhotographerView, SummaryView } from '../../src/domain/summary/schemas';
import type { Context } from '../context';
import { toFilter, toInput } from '../names';
import { DismissArgs, Dismissed, Photographer, Summary, SummaryFilter } from '../types';

@Resolver()
export class SummaryResolver {
  @Query(() => Summary, { description: 'Whether all is well, and if not why.' })
  summary(
    @Ctx() { app, actor }: Context,
    @Args(() => SummaryFilter) args: object,
  ): Promise<SummaryView> {
    return app.queries.summary.get(actor, toFilter(args));
  }

  @Mutation(() => Dismissed, { description: 'Takes a problem out of the summary.' })
  dismiss(
    @Ctx() { app, actor }: Context,
    @Args(() => DismissArgs) args: object,
  ): Promise<{ dismissed: number }> {
    return app.commands.summary.dismiss(actor, toInput(args));
  }

  @Query(() => [Photographer], { description: 'The people of your bundles, to filter jobs by.' })
  photographers(@Ctx() { app, actor }: Context): Promise<PhotographerView[]> {
    return app.queries.users.photographers(actor);
  }
}
