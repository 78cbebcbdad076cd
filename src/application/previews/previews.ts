import { Readable } from 'node:stream';
import { AppError, invalid } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireReadable } from '../../domain/bundles/access';
import { evolveBundle, updateBundle, type Bundle } from '../../domain/bundles/decider';
import type { Edits } from '../../domain/captions/edits';
import type { GivenFields } from '../../domain/captions/schemas';
import { cancelledIn, staysCancelled } from '../../domain/pictures/editing';
import { firstUploadAt, owedBesideTheRules } from '../../domain/pictures/picture';
import type { MetadataEngine } from '../../domain/fields/types';
import {
  previewQuerySchema,
  previewRequestSchema,
  type PreviewRequest,
  type PreviewView,
} from '../../domain/previews/schemas';
import { checkReview, type RuleLimits } from '../../domain/rules/check';
import type { Actor } from '../../domain/users/actor';
import { requireUser } from '../../domain/users/decider';
import type { Captioner, Subject } from '../captions/captioner';
import type { CodeStore } from '../captions/code-store';
import { draftEdit } from '../captions/drafts';
import { fieldsSource, fileSource } from '../captions/sources';
import type { JobLog } from '../log/job-log';
import type { PictureLog } from '../pictures/picture-log';
import type { JobDetails } from '../jobs/details';
import type { Streams } from '../log/streams';
import type { HttpBodies } from '../uploads/http-bodies';
import { forecast, type Circumstances } from './forecast';

interface Dependencies {
  streams: Streams;
  jobs: JobLog;
  pictures: PictureLog;
  captioner: Captioner;
  codes: CodeStore;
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
      fields,
    } = parseInput(previewRequestSchema, withoutKeys(input, ['rules', 'review']));
    if ([jobId, metadata, picture].filter((each) => each !== undefined).length !== 1) {
      throw invalid([
        {
          path: '',
          message: 'Give one of job_id, metadata and picture, or send a JPEG as the body',
        },
      ]);
    }
    const drafts = isRecord(input) ? input : {};
    const rules = drafts.rules ?? undefined;
    const review =
      drafts.review === undefined ? undefined : checkReview(drafts.review, this.deps.ruleLimits);
    const bundle =
      updateBundle(saved, { rules, review }, now(), ['rules'], this.deps.ruleLimits).reduce(
        evolveBundle,
        saved,
      ) ?? saved;
    const upload = { filename: filename ?? UNNAMED, uploader: await this.#nameOf(actor) };

    if (jobId !== undefined) return this.#ofJob(actor, bundle, jobId, { filename, fields });
    if (metadata) {
      const given = (key: 'filename' | 'uploader'): string =>
        typeof metadata[key] === 'string' ? metadata[key] : upload[key];
      const names = { filename: given('filename'), uploader: given('uploader') };
      return this.#forecast({ source: fieldsSource(metadata), bundle, upload: names }, fields);
    }
    const body = Readable.from([closed(Buffer.from(picture ?? '', 'base64'))]);
    return this.deps.bodies.withPicture(body, ({ path }) =>
      this.#ofFile(bundle, path, upload, fields),
    );
  }

  async #ofJob(
    actor: Actor,
    bundle: Bundle,
    id: string,
    { filename, fields }: Pick<PreviewRequest, 'filename' | 'fields'>,
  ): Promise<PreviewView> {
    const { jobDetails, jobs, pictures, captioner } = this.deps;
    await jobDetails.original(actor, id);
    const job = await jobs.load(id);
    const picture = await pictures.load(job);
    const subject = captioner.subjectOf({ ...job, filename: filename ?? job.filename }, bundle);
    const { edits } = await captioner.editsOf(subject, job, picture);
    if (!fields || job.bundleId !== bundle.id) return this.#forecast(subject, fields, edits);
    // An edit is a further version of a picture that has its history.
    const cancelled = cancelledIn(job);
    const view = await this.#forecast(subject, fields, edits, {
      uploadedAt: firstUploadAt(picture),
      further: owedBesideTheRules(picture, { ...job, id: '' }),
      isCancelledAt: (destinationId) => staysCancelled(job) || cancelled.includes(destinationId),
    });
    const isReleased = picture.uploads.some(({ released }) => released);
    return { ...view, review: (view.review || job.wasInReview) && !isReleased };
  }

  #ofFile(
    bundle: Bundle,
    path: string,
    upload: Subject['upload'],
    fields?: GivenFields,
  ): Promise<PreviewView> {
    const { engine, bodies } = this.deps;
    const source = fileSource(engine, path, bodies.scratchFolder, bundle.legacyCharset);
    return this.#forecast({ source, bundle, upload }, fields);
  }

  async #forecast(
    subject: Subject,
    fields: GivenFields = {},
    edits: Edits = {},
    history: Pick<Circumstances, 'further' | 'isCancelledAt' | 'uploadedAt'> = {},
  ): Promise<PreviewView> {
    const { original, after, warnings } = await draftEdit(this.deps, subject, edits, fields);
    const reading = { ...after.reading, warnings: [...after.reading.warnings, ...warnings] };
    const codes = await this.deps.codes.of(subject.bundle);
    const needsReview = after.captioning.meetsReview ?? false;
    return forecast(subject, { ...after, ...history, reading, original, codes, needsReview });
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
