import { v7 as timeOrderedId } from 'uuid';
import { AppError } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now, timeOfId } from '../../common/time';
import { editSchema } from '../../domain/captions/schemas';
import { release, requireOriginal } from '../../domain/jobs/decider';
import type { JobView } from '../../domain/jobs/schemas';
import { jobView } from '../../domain/jobs/view';
import { requireCurrent } from '../../domain/pictures/decider';
import { acceptEdit } from '../../domain/pictures/editing';
import { registerUpload, type Image } from '../../domain/pictures/image';
import type { Picture } from '../../domain/pictures/picture';
import { personOf, type Actor } from '../../domain/users/actor';
import { managedJob } from '../jobs/access';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';
import type { JobRunner } from '../ports';
import type { Captioner } from './captioner';
import type { CodeStore } from './code-store';
import { draftEdit } from './drafts';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  pictures: PictureLog;
  captioner: Captioner;
  codes: CodeStore;
  workflows: JobRunner;
}

/** A job is registered a moment before it is stored. After this long it was lost in a crash. */
const LONGEST_STORING_MS = 30_000;

export class EditCommands {
  constructor(private readonly deps: Dependencies) {}

  async edit(actor: Actor, id: string, input: unknown): Promise<JobView> {
    const { streams, pictures, captioner, workflows } = this.deps;
    const { job: first, bundle } = await managedJob(streams, actor, id, 'editors and its uploader');
    const given = parseInput(editSchema, input);
    if (given.release) await managedJob(streams, actor, id, 'editors');
    const jobId = await pictures.change(first, async (picture, job) => {
      requireCurrent(picture, job);
      requireOriginal(job);
      const subject = captioner.subjectOf(job, bundle);
      const kept = await captioner.editsOf(subject, job, picture);
      const { fields, warnings, original, before } = await draftEdit(
        this.deps,
        subject,
        kept.edits,
        given.fields,
      );
      const earlier = { ...kept, original, metadata: job.reading?.metadata ?? before };
      const order = {
        jobId: timeOrderedId(),
        user: personOf(actor),
        release: given.release ?? false,
        fields,
        warnings,
        earlier,
      };
      await streams.images.execute(job, (image) => {
        requireNoNewer(image, picture);
        return registerUpload(image, { ...job, id: order.jobId }, now());
      });
      await streams.jobs.execute(order.jobId, () => acceptEdit(job, order, now()));
      return order.jobId;
    });
    workflows.startInBackground({ id: jobId, filename: first.filename, bundleId: bundle.id });
    return this.#view(jobId);
  }

  async release(actor: Actor, id: string): Promise<JobView> {
    const { streams, pictures } = this.deps;
    const { job } = await managedJob(streams, actor, id, 'editors');
    await pictures.change(job, async (picture) => {
      requireCurrent(picture, job);
      await pictures.record(id, (current, at) => release(current, personOf(actor), at));
    });
    return this.#view(id);
  }

  async #view(id: string): Promise<JobView> {
    return jobView(await this.deps.jobs.load(id), this.deps.workflows.urlOf(id));
  }
}

/** The store's concurrency check settles it between editors on different machines. */
function requireNoNewer({ jobIds }: Image, { jobs, current }: Picture): void {
  const newer = jobIds.find(
    (id) => !jobs.some((job) => job.id === id) && Date.now() - timeOfId(id) < LONGEST_STORING_MS,
  );
  if (newer === undefined) return;
  throw new AppError('conflict', `Job ${current.id} has just been replaced by job ${newer}`, {
    details: { current_job_id: newer },
  });
}
