import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { cursorOfOrder } from '../../src/common/paging';
import { orderOfTime } from '../../projections/projection';
import type { UploadView } from '../../src/domain/uploads/schemas';
import type { Context } from '../context';
import { toFilter } from '../names';
import { Upload, UploadFilter } from '../types';

@Resolver(() => Upload)
export class UploadResolver {
  @Query(() => [Upload], { description: 'What came in, and failed FTP logins. Newest first.' })
  async uploads(
    @Ctx() { app, actor }: Context,
    @Args(() => UploadFilter) args: object,
  ): Promise<UploadView[]> {
    return (await app.queries.uploads.list(actor, toFilter(args))).items;
  }

  @FieldResolver(() => String)
  cursor(@Root() upload: UploadView): string {
    return cursorOfOrder(orderOfTime(upload.created_at, upload.id));
  }
}
