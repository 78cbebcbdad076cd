import { Arg, Args, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import type {
  CodeFileContent as Content,
  CodeFileView,
  TemplateView,
} from '../../src/domain/captions/schemas';
import type { JobView } from '../../src/domain/jobs/schemas';
import type { Context } from '../context';
import { toFilter } from '../names';
import { CodeFile, CodeFileContent, EditArgs, Job, Template } from '../types';

@Resolver()
export class CaptionResolver {
  @Mutation(() => Job, { description: 'Gives the new job, which has all edits so far.' })
  editJob(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID) id: string,
    @Args(() => EditArgs) args: object,
  ): Promise<JobView> {
    return app.commands.edits.edit(actor, id, toFilter(args));
  }

  @Mutation(() => Job, { description: 'Takes it out of review, and sends it.' })
  releaseJob(@Ctx() { app, actor }: Context, @Arg('id', () => ID) id: string): Promise<JobView> {
    return app.commands.edits.release(actor, id);
  }

  @Query(() => [CodeFile], { description: 'Where two have a code, the later wins.' })
  codeFiles(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
  ): Promise<CodeFileView[]> {
    return app.captionFiles.listCodes(actor, id);
  }

  @Query(() => CodeFileContent)
  codeFile(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('name', () => String) name: string,
  ): Promise<Content> {
    return app.captionFiles.getCodes(actor, id, name);
  }

  @Mutation(() => CodeFile, { description: "`id` is the bundle's, and `text` the file's." })
  saveCodeFile(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('name', () => String) name: string,
    @Arg('text', () => String) text: string,
  ): Promise<CodeFileView> {
    return app.captionFiles.saveCodes(actor, id, name, Buffer.from(text));
  }

  @Mutation(() => Boolean)
  async deleteCodeFile(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('name', () => String) name: string,
  ): Promise<boolean> {
    await app.captionFiles.deleteCodes(actor, id, name);
    return true;
  }

  @Query(() => Template, {
    description: 'Turns the text of a Photo Mechanic or Bridge template into arrival transforms.',
  })
  readTemplate(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => Int) id: number,
    @Arg('text', () => String) text: string,
  ): Promise<TemplateView> {
    return app.captionFiles.readTemplate(actor, id, Buffer.from(text));
  }
}
