import { Readable } from 'node:stream';
import { AppError, invalid } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireReadable } from '../../domain/bundles/access';
import { evolveBundle, updateBundle, type Bundle } from '../../domain/bundles/decider';
import type { MetadataEngine } from '../../domain/fields/types';
import {
  previewQuerySchema,
  previewRequestSchema,
  type PreviewView,
} from '../../domain/previews/schemas';
import type { RuleLimits } from '../../domain/rules/check';
import type { Actor } from '../../domain/users/actor';
import { requireUser } from '../../domain/users/decider';
import type { JobDetails } from '../jobs/details';
import type { Streams } from '../log/streams';
import type { HttpBodies } from '../uploads/http-bodies';
import { forecast } from './forecast';
import { fieldsSource, fileSource } from './sources';

interface Dependencies {
  streams: Streams;
  engine: MetadataEngine;
  jobDetails: JobDetails;
  bodies: HttpBodies;
  ruleLimits: RuleLimits;
}

const UNNAMED = 'preview.jpg';

/** Dry runs: where a picture would go, why, and what would change. */
export class Previews {
  constructor(private readonly deps: Dependencies) {}

  async ofPicture(
    actor: Actor,
    bundleId: number,
    query: unknown,
    body: Readable,
  ): Promise<PreviewView> {
    const bundle = await this.#bundle(actor, bundleId);
    const { filename = UNNAMED } = parseInput(previewQuerySchema, query);
    const upload = { filename, uploader: await this.#nameOf(actor) };
    return this.deps.bodies.withPicture(body, ({ path }) => this.#ofFile(bundle, path, upload));
  }

  async ofRequest(actor: Actor, bundleId: number, input: unknown): Promise<PreviewView> {
    const saved = await this.#bundle(actor, bundleId);
    const {
      job_id: jobId,
      metadata,
      picture,
      filename,
    } = parseInput(previewRequestSchema, withoutKeys(input, ['rules']));
    if ([jobId, metadata, picture].filter((each) => each !== undefined).length !== 1) {
      throw invalid([
        {
          path: '',
          message: 'Give one of job_id, metadata and picture, or send a JPEG as the body',
        },
      ]);
    }
    const rules = isRecord(input) ? (input.rules ?? undefined) : undefined;
    const bundle =
      updateBundle(saved, { rules }, now(), ['rules'], this.deps.ruleLimits).reduce(
        evolveBundle,
        saved,
      ) ?? saved;
    const upload = { filename: filename ?? UNNAMED, uploader: await this.#nameOf(actor) };

    if (jobId !== undefined) {
      const original = await this.deps.jobDetails.original(actor, jobId);
      const uploader = (await this.deps.streams.jobs.load(jobId))?.uploader ?? upload.uploader;
      return this.#ofFile(bundle, original.path, {
        filename: filename ?? original.filename,
        uploader,
      });
    }
    if (metadata) {
      const given = (key: 'filename' | 'uploader'): string =>
        typeof metadata[key] === 'string' ? metadata[key] : upload[key];
      return forecast(bundle, fieldsSource(metadata), {
        filename: given('filename'),
        uploader: given('uploader'),
      });
    }
    const body = Readable.from([closed(Buffer.from(picture ?? '', 'base64'))]);
    return this.deps.bodies.withPicture(body, ({ path }) => this.#ofFile(bundle, path, upload));
  }

  #ofFile(
    bundle: Bundle,
    path: string,
    upload: { filename: string; uploader: string },
  ): Promise<PreviewView> {
    const { engine, bodies } = this.deps;
    return forecast(
      bundle,
      fileSource(engine, path, bodies.scratchFolder, bundle.legacyCharset),
      upload,
    );
  }

  async #bundle(actor: Actor, id: number): Promise<Bundle> {
    return requireReadable(actor, await this.deps.streams.bundles.load(id), id);
  }

  async #nameOf(actor: Actor): Promise<string> {
    return requireUser(await this.deps.streams.users.load('all'), actor.id).username;
  }
}

/** Metadata comes before the image data, so the start of a large picture will do once it has an end marker. */
function closed(start: Buffer): Buffer {
  if (start.length === 0) throw new AppError('invalid', 'The picture is empty');
  return Buffer.concat([start, Buffer.of(0xff, 0xd9)]);
}
