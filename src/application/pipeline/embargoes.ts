import { now } from '../../common/time';
import type { Bundle } from '../../domain/bundles/decider';
import { schedule } from '../../domain/deliveries/embargo';
import type { Job } from '../../domain/jobs/job';
import { firstUploadAt } from '../../domain/pictures/picture';
import type { Streams } from '../log/streams';
import type { PictureLog } from '../pictures/picture-log';

/** Records which of a job's deliveries wait for an embargo, and until when. */
export class Embargoes {
  constructor(private readonly deps: { streams: Streams; pictures: PictureLog }) {}

  /** `isMoved` is for a change of settings, of which the job's workflow must be told. */
  async apply(job: Job, isMoved?: true): Promise<Job> {
    const { streams, pictures } = this.deps;
    // Until a fresh reading needs nothing more, as the settings may change between the reading and the record.
    for (let current = job; ;) {
      const bundle = await streams.bundles.load(job.bundleId);
      const uploadedAt = hasDelay(bundle)
        ? firstUploadAt(await pictures.load(current))
        : job.createdAt;
      const eventsFor = (each: Job, at: string) =>
        schedule(each, bundle, { uploadedAt, isMoved }, at);
      if (eventsFor(current, now()).length === 0) return current;
      current = await pictures.record(job.id, eventsFor);
    }
  }
}

function hasDelay(bundle: Bundle | undefined): boolean {
  return bundle?.destinations.some(({ delayMinutes }) => delayMinutes > 0) ?? false;
}
