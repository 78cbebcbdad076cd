import { access } from 'node:fs/promises';
import { DEFAULT_LEGACY_CHARSET } from '../../domain/bundles/events';
import { AppError, notFound, systemCodeOf } from '../../common/errors';
import type { Streams } from '../log/streams';
import type { Inspection, MetadataEngine } from '../../domain/fields/types';
import { parseInput } from '../../common/schema';
import { thumbnailQuerySchema, type Thumbnails } from '../../files/thumbnails/thumbnails';
import type { Actor } from '../../domain/users/actor';
import { historyView } from '../../domain/jobs/history';
import type { Memos } from '../../files/memos';
import type { Originals } from '../../files/originals';
import type { PictureView } from '../../domain/pictures/schemas';
import { pictureView } from '../../domain/pictures/view';
import type { PictureLog } from '../pictures/picture-log';
import type { JobQueries } from './queries';
import type { JobEventView } from '../../domain/jobs/schemas';

export interface Download {
  path: string;
  /** Without one it is shown, not saved. */
  filename?: string;
}

/** What lies behind a job: its history, its picture and its file. */
export class JobDetails {
  constructor(
    private readonly jobs: JobQueries,
    private readonly streams: Streams,
    private readonly originals: Originals,
    private readonly engine: MetadataEngine,
    private readonly thumbnails: Thumbnails,
    private readonly pictures: PictureLog,
    private readonly memos: Memos,
  ) {}

  async history(actor: Actor, id: string): Promise<JobEventView[]> {
    const job = await this.jobs.get(actor, id);
    // In this order, so that the bundle's events reach every revision that the job's name.
    const events = await this.streams.jobs.history(id);
    return historyView(events, await this.streams.bundles.history(job.bundle_id));
  }

  async picture(actor: Actor, id: string): Promise<PictureView> {
    const { bundle_id } = await this.jobs.get(actor, id);
    const [job, bundle] = await Promise.all([
      this.streams.jobs.load(id),
      this.streams.bundles.load(bundle_id),
    ]);
    if (!job || !bundle) throw notFound('Job', id);
    return pictureView(await this.pictures.load(job), bundle);
  }

  async metadata(actor: Actor, id: string): Promise<Inspection> {
    const { path } = await this.original(actor, id);
    const job = await this.streams.jobs.load(id);
    return this.engine.inspect(path, job?.readOptions ?? { legacyCharset: DEFAULT_LEGACY_CHARSET });
  }

  async thumbnail(actor: Actor, id: string, query: unknown): Promise<Download> {
    const { originalId } = await this.jobs.stored(actor, id);
    const { size = 'large' } = parseInput(thumbnailQuerySchema, query);
    return {
      path: await this.thumbnails.of(
        originalId,
        size,
        async () => (await this.original(actor, id)).path,
      ),
    };
  }

  async memo(actor: Actor, id: string): Promise<Download> {
    const { filename, memo, originalRemoved } = await this.jobs.stored(actor, id);
    if (!memo) throw new AppError('not_found', `Job ${id} has no voice memo`);
    if (originalRemoved || !(await this.memos.has(memo.id)))
      throw new AppError('gone', `The voice memo of job ${id} is no longer kept`);
    return { path: this.memos.pathOf(memo.id), filename: filename.replace(/\.[^.]*$/, '.wav') };
  }

  async original(actor: Actor, id: string): Promise<Required<Download>> {
    const { filename, originalId } = await this.jobs.stored(actor, id);
    const path = this.originals.pathOf(originalId);
    await access(path).catch((cause: unknown) => {
      const subject = `The original of job ${id}`;
      throw systemCodeOf(cause) === 'ENOENT'
        ? new AppError('gone', `${subject} is no longer kept`)
        : new AppError('unavailable', `${subject} cannot be read just now`, { cause });
    });
    return { path, filename };
  }
}
