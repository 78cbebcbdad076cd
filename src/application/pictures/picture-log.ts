import type { Logger } from 'pino';
import { KeyedMutex } from '../../common/keyed-mutex';
import { now } from '../../common/time';
import { isWaiting } from '../../domain/jobs/distribution';
import type { JobEvent } from '../../domain/jobs/events';
import type { Job } from '../../domain/jobs/job';
import { settle } from '../../domain/pictures/decider';
import { registerUpload, type Image, type ImageKey } from '../../domain/pictures/image';
import { pictureOf, type ImageFacts, type Picture } from '../../domain/pictures/picture';
import type { JobLog } from '../log/job-log';
import type { Streams } from '../log/streams';
import type { JobRunner } from '../ports';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  workflows: JobRunner;
  log: Logger;
}

/** A picture is spread over its image's stream and those of its jobs. This keeps them in line. */
export class PictureLog {
  readonly #mutex = new KeyedMutex();

  constructor(private readonly deps: Dependencies) {}

  async load(job: Job): Promise<Picture> {
    return pictureOf(job, await this.#factsOf(job, job));
  }

  /** Makes an upload known to its picture. Says whether it has any other to be settled with. */
  async register(upload: ImageKey & Pick<Job, 'id' | 'filename' | 'sha256'>): Promise<boolean> {
    const image = await this.deps.streams.images.executeUnread(upload, (known) =>
      registerUpload(known, upload, now()),
    );
    return hasHistory(image);
  }

  /** Records what follows for each job of an image from the state of the others. */
  settle(key: ImageKey): Promise<void> {
    return this.#mutex.run(this.deps.streams.images.streamOf(key), () => this.#settle(key));
  }

  /** Runs a command on a picture as it is now, and settles it before and after. */
  change<Result>(
    job: Job,
    command: (picture: Picture, job: Job) => Promise<Result>,
  ): Promise<Result> {
    return this.#mutex.run(this.deps.streams.images.streamOf(job), async () => {
      await this.register(job);
      // A crash may have left an earlier command half carried out.
      await this.#settle(job);
      const fresh = await this.deps.jobs.load(job.id);
      const result = await command(await this.load(fresh), fresh);
      await this.#settle(job);
      return result;
    });
  }

  /** Records events on one job, and tells its workflow if that has to know. */
  async record(jobId: string, decide: (job: Job, at: string) => JobEvent[]): Promise<Job> {
    const { jobs, workflows, log } = this.deps;
    let before: Job | undefined;
    const job = await jobs.record(jobId, (current, at) => decide((before = current), at));
    const waitingIn = (each?: Job) => each?.distributions.filter(isWaiting).length;
    if (
      !job.workflowEnded &&
      (job.wakes !== before?.wakes || waitingIn(job) !== waitingIn(before))
    ) {
      // The change is in the log, so recovery makes up for a signal that is lost.
      void workflows
        .wake(job)
        .catch((error: unknown) =>
          log.warn({ jobId, err: error }, 'The workflow will be told later'),
        );
    }
    return job;
  }

  /** Until a fresh reading needs nothing more, as another process may have decided on an older one. */
  async #settle(key: ImageKey): Promise<void> {
    for (;;) {
      const facts = await this.#factsOf(key);
      const eventsFor = (job: Job, at: string) => settle(pictureOf(job, facts), job, at);
      const unsettled = facts.jobs.filter((job) => eventsFor(job, now()).length > 0);
      if (unsettled.length === 0) return;
      for (const { id } of unsettled) await this.record(id, eventsFor);
    }
  }

  async #factsOf(key: ImageKey, known?: Job): Promise<ImageFacts> {
    const { streams } = this.deps;
    const { jobIds, ...standing } = await streams.images.load(key);
    const ids = jobIds.filter((id) => id !== known?.id);
    // With one upload there is nothing for the bundle's setting to decide.
    const bundle =
      jobIds.length > 1 || (known && ids.length > 0)
        ? await streams.bundles.load(key.bundleId)
        : undefined;
    // A crash can leave an upload registered whose job was never stored.
    const jobs = (await Promise.all(ids.map((id) => streams.jobs.load(id)))).filter(
      (job) => job !== undefined,
    );
    return { ...standing, jobs, policy: bundle?.duplicates ?? 'same_name' };
  }
}

function hasHistory({ jobIds, withdrawal }: Image): boolean {
  return jobIds.length > 1 || withdrawal !== null;
}
