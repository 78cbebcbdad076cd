import type { Readable } from 'node:stream';
import { AppError } from '../../common/errors';
import { closedObject, parseInput } from '../../common/schema';
import { requireOpen } from '../../domain/bundles/access';
import { folderOfBundle } from '../../domain/bundles/folders';
import type { JobView } from '../../domain/jobs/schemas';
import { jobView } from '../../domain/jobs/view';
import { jpegName } from '../../domain/uploads/jpeg-name';
import type { Actor } from '../../domain/users/actor';
import type { Streams } from '../log/streams';
import type { JobRunner } from '../ports';
import type { HttpBodies } from './http-bodies';
import type { Intake } from './intake';

export const uploadQuerySchema = closedObject({ filename: jpegName });

export class UploadCommands {
  constructor(
    private readonly deps: {
      streams: Streams;
      intake: Intake;
      bodies: HttpBodies;
      workflows: JobRunner;
    },
  ) {}

  /** Resolves, like FTP's 226, only when no crash can lose the picture. */
  async upload(
    actor: Actor,
    bundleId: number,
    query: unknown,
    { body, address }: { body: Readable; address: string },
  ): Promise<JobView> {
    const { streams, intake, bodies, workflows } = this.deps;
    requireOpen(actor, await streams.bundles.load(bundleId), bundleId);
    const { filename } = parseInput(uploadQuerySchema, query);
    const origin = { userId: actor.id, path: `/${folderOfBundle(bundleId)}/${filename}`, address };
    let size = 0;
    const endExpecting = intake.expectPicture(bundleId);
    try {
      const job = await bodies.withPicture(
        body,
        (picture) => intake.makeJob(origin, bundleId, filename, picture),
        (received) => (size = received),
      );
      return jobView(job, workflows.urlOf(job.id));
    } catch (error) {
      if (error instanceof AppError)
        void intake.note({ ...origin, outcome: 'refused', reason: error.message, size });
      throw error;
    } finally {
      endExpecting();
    }
  }
}
