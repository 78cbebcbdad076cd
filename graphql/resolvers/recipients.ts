import { Arg, Args, Ctx, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { orderOfId } from '../../projections/projection';
import type { HealthView } from '../../src/application/destinations/health';
import { cursorOfOrder } from '../../src/common/paging';
import type { DestinationTestView } from '../../src/domain/destinations/schemas';
import type { RecipientView } from '../../src/domain/recipients/schemas';
import type { Context } from '../context';
import { toFilter, toInput } from '../names';
import {
  DestinationHealth,
  DestinationRetry,
  DestinationTest,
  NewRecipient,
  PageArgs,
  Recipient,
  RecipientChanges,
} from '../types';

@Resolver(() => Recipient)
export class RecipientResolver {
  @Query(() => [Recipient])
  async recipients(
    @Ctx() { app, actor }: Context,
    @Args(() => PageArgs) args: object,
  ): Promise<RecipientView[]> {
    return (await app.queries.recipients.list(actor, toFilter(args))).items;
  }

  @Query(() => Recipient)
  recipient(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<RecipientView> {
    return app.queries.recipients.get(actor, id);
  }

  @Query(() => DestinationHealth)
  recipientHealth(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<HealthView> {
    return app.queries.recipients.health(actor, id);
  }

  @Mutation(() => Recipient)
  createRecipient(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => NewRecipient) input: object,
  ): Promise<RecipientView> {
    return app.commands.recipients.create(actor, toInput(input));
  }

  @Mutation(() => Recipient, {
    description: 'Changes only the keys given, for all of its destinations.',
  })
  updateRecipient(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => RecipientChanges) input: object,
  ): Promise<RecipientView> {
    return app.commands.recipients.update(actor, id, toInput(input));
  }

  @Mutation(() => Boolean, { description: 'Refused while a destination uses it.' })
  async deleteRecipient(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<boolean> {
    await app.commands.recipients.delete(actor, id);
    return true;
  }

  @Mutation(() => DestinationTest)
  testRecipient(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<DestinationTestView> {
    return app.commands.recipients.test(actor, id);
  }

  @Mutation(() => DestinationRetry)
  retryRecipient(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<{ retried: number }> {
    return app.commands.recipients.retry(actor, id);
  }

  @FieldResolver(() => String)
  cursor(@Root() { id }: RecipientView): string {
    return cursorOfOrder(orderOfId(id));
  }
}
