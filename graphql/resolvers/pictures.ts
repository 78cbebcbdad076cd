import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import type { JobView } from '../../src/domain/jobs/schemas';
import type { PictureView, WithdrawalResult as Withdrawn } from '../../src/domain/pictures/schemas';
import type { Context } from '../context';
import { toInput } from '../names';
import { Job, Picture, SendArgs, WithdrawalResult, WithdrawArgs } from '../types';

@Resolver()
export class PictureResolver {
  @Query(() => Picture, { description: 'The versions, and what each destination has or why not.' })
  jobPicture(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<PictureView> {
    return app.queries.jobDetails.picture(actor, id);
  }

  @Mutation(() => Job, { description: 'To exactly these destinations, and again if they have it.' })
  sendJob(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => SendArgs) args: object,
  ): Promise<JobView> {
    return app.commands.jobs.send(actor, id, toInput(args));
  }

  @Mutation(() => WithdrawalResult, {
    description: 'Cancels every version, and bars the image in the bundle under any name.',
  })
  withdrawJob(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => WithdrawArgs) args: object,
  ): Promise<Withdrawn> {
    return app.commands.jobs.withdraw(actor, id, toInput(args));
  }

  @Mutation(() => Job, { description: 'Lifts a withdrawal. It sends nothing by itself.' })
  restoreJob(@Ctx() { app, actor }: Context, @Arg('id', () => ID) id: string): Promise<JobView> {
    return app.commands.jobs.restore(actor, id);
  }
}
