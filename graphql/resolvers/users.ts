import { Arg, Args, Ctx, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { cursorOfOrder } from '../../src/common/paging';
import { orderOfId } from '../../projections/projection';
import type { CreatedUserView, TokenView, UserView } from '../../src/domain/users/schemas';
import type { Context } from '../context';
import { toFilter, toInput } from '../names';
import { CreatedUser, LoginArgs, NewUser, PageArgs, Token, User, UserChanges } from '../types';

@Resolver(() => User)
export class UserResolver {
  @Mutation(() => Token, {
    description: 'Needs no token, and must be the only field of its request.',
  })
  login(@Ctx() { app, visitor }: Context, @Args(() => LoginArgs) args: object): Promise<TokenView> {
    return app.authentication.logIn(toInput(args), visitor);
  }

  @Mutation(() => Token, {
    description: 'Takes the session cookie that `login` set. The only field of its request.',
  })
  refresh(@Ctx() { app, visitor }: Context): Promise<TokenView> {
    return app.authentication.refresh(visitor);
  }

  @Mutation(() => Boolean, {
    description: 'Ends the session of the cookie or token. The only field of its request.',
  })
  async logout(@Ctx() { app, visitor }: Context): Promise<boolean> {
    await app.authentication.logOut(visitor);
    return true;
  }

  @Query(() => User)
  me(@Ctx() { app, actor }: Context): Promise<UserView> {
    return app.queries.users.get(actor, actor.id);
  }

  @Query(() => [User])
  async users(
    @Ctx() { app, actor }: Context,
    @Args(() => PageArgs) args: object,
  ): Promise<UserView[]> {
    return (await app.queries.users.list(actor, toFilter(args))).items;
  }

  @Query(() => User)
  user(@Ctx() { app, actor }: Context, @Arg('id', () => Int) id: number): Promise<UserView> {
    return app.queries.users.get(actor, id);
  }

  @Mutation(() => CreatedUser)
  createUser(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => NewUser) input: object,
  ): Promise<CreatedUserView> {
    return app.commands.users.create(actor, toInput(input));
  }

  @Mutation(() => User, { description: 'Changes only the keys given.' })
  updateUser(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => UserChanges) input: object,
  ): Promise<UserView> {
    return app.commands.users.update(actor, id, toInput(input));
  }

  @Mutation(() => Boolean, { description: 'Their bundles pass to the admin who deletes them.' })
  async deleteUser(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<boolean> {
    await app.commands.users.delete(actor, id);
    return true;
  }

  @FieldResolver(() => String)
  cursor(@Root() { id }: UserView): string {
    return cursorOfOrder(orderOfId(id));
  }
}
