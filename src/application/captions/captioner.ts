import { AppError, messageOf, systemCodeOf } from '../../common/errors';
import type { Bundle } from '../../domain/bundles/decider';
import { planCaptioning, type Captioning } from '../../domain/captions/captioning';
import type { Edits } from '../../domain/captions/edits';
import { looksLikeAddress } from '../../domain/fields/addresses';
import { describeField } from '../../domain/fields/fields';
import type { Metadata, MetadataEngine, Reading } from '../../domain/fields/types';
import type { Upload } from '../../domain/jobs/events';
import type { Job } from '../../domain/jobs/job';
import { readOptionsOf, withUploadFields } from '../../domain/jobs/routing';
import { editsOf, predecessorOf } from '../../domain/pictures/editing';
import type { Picture } from '../../domain/pictures/picture';
import { toEdits } from '../../domain/rules/transforms';
import type { Originals } from '../../files/originals';
import type { CodeStore } from './code-store';
import { fileSource, type PictureSource } from './sources';

interface Dependencies {
  engine: MetadataEngine;
  originals: Originals;
  codes: CodeStore;
  staging: { folder: string };
}

/** A picture to be captioned under one bundle's rules. */
export interface Subject {
  source: PictureSource;
  bundle: Bundle;
  upload: Pick<Upload, 'filename' | 'uploader'>;
}

export interface Captioned {
  /** After the arrival transforms and the edits. */
  reading: Reading;
  captioning: Captioning;
}

/** Takes a picture through the steps before its routing, for workflows, edits and previews alike. */
export class Captioner {
  constructor(private readonly deps: Dependencies) {}

  subjectOf(job: Job, bundle: Bundle): Subject {
    const { engine, originals, staging } = this.deps;
    const source = fileSource(
      engine,
      originals.pathOf(job.originalId),
      staging.folder,
      bundle.legacyCharset,
    );
    return { source, bundle, upload: job };
  }

  /** The upload as it came, with the tags that the rules and these `fields` name. */
  async original({ source, bundle, upload }: Subject, fields: string[]): Promise<Reading> {
    return withUploadFields(await source.read(addressesFor(bundle, fields)), upload);
  }

  /** A job's edits and version, with those that it takes over if it has not been read yet. */
  async editsOf(
    subject: Subject,
    job: Job,
    picture: Picture | undefined,
  ): Promise<Pick<Job, 'edits' | 'version'>> {
    const predecessor = picture && predecessorOf(picture, job);
    const fields = Object.keys(predecessor?.edits ?? {});
    const original: Metadata =
      fields.length > 0 ? (await this.original(subject, fields)).metadata : {};
    return editsOf(job, predecessor, original);
  }

  /** Runs today's arrival transforms, unless the steps `onRecord` are given. */
  async caption(
    subject: Subject,
    edits: Edits,
    onRecord?: Captioning,
    more: string[] = [],
  ): Promise<Captioned> {
    const { source, bundle, upload } = subject;
    const fields = [...Object.keys(edits), ...more];
    const original = await this.original(subject, fields);
    const { captioning, warnings } = onRecord
      ? { captioning: onRecord, warnings: [] }
      : planCaptioning(bundle, await this.deps.codes.of(bundle), original, edits);
    const withWarnings = (reading: Reading, others: string[] = []): Reading => ({
      ...reading,
      warnings: [...new Set([...original.warnings, ...warnings, ...others])],
    });
    if (captioning.steps.length === 0) return { reading: withWarnings(original), captioning };
    try {
      // Read from a real copy, so that rules judge just what the agencies will get.
      return await source.withCopy(toEdits(captioning.steps, original), async (rewrite, read) => {
        const reading = withUploadFields(await read(addressesFor(bundle, fields)), upload);
        return {
          reading: withWarnings(reading, rewrite.warnings),
          captioning: { ...captioning, changes: rewrite.changes },
        };
      });
    } catch (cause) {
      if (cause instanceof AppError || systemCodeOf(cause)) throw cause;
      throw new CaptioningFailed(`The fields could not be filled in: ${messageOf(cause)}`, {
        cause,
      });
    }
  }
}

/** It may be the picture's fault, or ExifTool's for a moment. */
export class CaptioningFailed extends Error {}

/** For a caller who is waiting, and can try again. */
export function asInvalid(error: unknown): never {
  throw error instanceof CaptioningFailed ? new AppError('invalid', error.message) : error;
}

function addressesFor(bundle: Bundle, fields: string[]): string[] {
  const valid = fields.filter(
    (field) => looksLikeAddress(field) && !('problem' in describeField(field)),
  );
  return [...new Set([...(readOptionsOf(bundle).addresses ?? []), ...valid])];
}
