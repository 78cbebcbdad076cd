import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import type { DeliveryTotals as Totals, DeliveryView } from '../../src/domain/reports/schemas';
import type { Context } from '../context';
import { toFilter } from '../names';
import { Delivery, DeliveryFilter, DeliveryTotals, ReportFilter } from '../types';

type Listed = DeliveryView & { cursor: string };

@Resolver(() => Delivery)
export class DeliveryResolver {
  @Query(() => [Delivery], {
    description: 'What has arrived, newest first: one row for each picture and destination.',
  })
  async deliveries(
    @Ctx() { app, actor }: Context,
    @Args(() => DeliveryFilter) args: object,
  ): Promise<Listed[]> {
    return (await app.queries.reports.listWithCursors(actor, toFilter(args))).items;
  }

  @Query(() => DeliveryTotals)
  deliveryTotals(
    @Ctx() { app, actor }: Context,
    @Args(() => ReportFilter) args: object,
  ): Promise<Totals> {
    return app.queries.reports.totals(actor, toFilter(args));
  }

  @FieldResolver(() => String)
  cursor(@Root() { cursor }: Listed): string {
    return cursor;
  }
}
