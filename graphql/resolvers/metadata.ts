import { Arg, Ctx, ID, Int, Query, Resolver } from 'type-graphql';
import type { ServerView } from '../../src/application/server-description';
import type { Inspection as InspectionView } from '../../src/domain/fields/types';
import { fieldViews, type FieldView } from '../../src/domain/fields/views';
import type { PreviewView } from '../../src/domain/previews/schemas';
import type { Context } from '../context';
import { toFilter } from '../names';
import { Inspection, MetadataField, Preview, PreviewRequest, Server } from '../types';

@Resolver()
export class MetadataResolver {
  @Query(() => [MetadataField], { description: 'Every field that rules can name.' })
  fields(): FieldView[] {
    return fieldViews();
  }

  @Query(() => Server, { description: 'What to type into a camera.' })
  server(@Ctx() { app }: Context): ServerView {
    return app.queries.server();
  }

  @Query(() => Inspection, { description: "Every tag of a job's original, with findings." })
  jobMetadata(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<InspectionView> {
    return app.queries.jobDetails.metadata(actor, id);
  }

  @Query(() => Preview, {
    description: 'Where a picture would go, why, why not, and what would change.',
  })
  previewBundle(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('input', () => PreviewRequest) input: object,
  ): Promise<PreviewView> {
    return app.queries.previews.ofRequest(actor, id, toFilter(input));
  }
}
