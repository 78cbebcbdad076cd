import { Arg, Ctx, Int, Mutation, Query, Resolver } from 'type-graphql';
import type { ChannelTestView, ChannelView } from '../../src/domain/alerts/schemas';
import type { Context } from '../context';
import { toInput } from '../names';
import { AlertChannel, AlertChannelChanges, AlertChannelTest, NewAlertChannel } from '../types';

@Resolver()
export class AlertResolver {
  @Query(() => [AlertChannel], { description: 'Your alert channels.' })
  alerts(@Ctx() { app, actor }: Context): Promise<ChannelView[]> {
    return app.alertChannels.list(actor);
  }

  @Query(() => AlertChannel)
  alert(@Ctx() { app, actor }: Context, @Arg('id', () => Int) id: number): Promise<ChannelView> {
    return app.alertChannels.get(actor, id);
  }

  @Mutation(() => AlertChannel)
  createAlert(
    @Ctx() { app, actor, origin }: Context,
    @Arg('input', () => NewAlertChannel) input: object,
  ): Promise<ChannelView> {
    return app.alertChannels.create(actor, toInput(input), origin);
  }

  @Mutation(() => AlertChannel, { description: 'Changes only the keys given.' })
  updateAlert(
    @Ctx() { app, actor, origin }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => AlertChannelChanges) input: object,
  ): Promise<ChannelView> {
    return app.alertChannels.update(actor, id, toInput(input), origin);
  }

  @Mutation(() => Boolean)
  async deleteAlert(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<boolean> {
    await app.alertChannels.delete(actor, id);
    return true;
  }

  @Mutation(() => AlertChannelTest)
  testAlert(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<ChannelTestView> {
    return app.alertChannels.test(actor, id);
  }
}
