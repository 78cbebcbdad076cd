import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Content } from '../../common/content';
import { sizeOf } from '../../common/content-file';
import { KeyedMutex } from '../../common/keyed-mutex';
import { DEFAULT_LEGACY_CHARSET } from '../../domain/bundles/events';
import {
  isConvertedTo,
  lossWarnings,
  needsEncoding,
  sizeKeyOf,
  type Dimensions,
  type ImageSize,
} from '../../domain/destinations/image-size';
import type { MetadataEngine } from '../../domain/fields/types';
import type { Job } from '../../domain/jobs/job';
import type { Originals } from '../../files/originals';
import { cannotResize, type Resizer } from '../../files/resizing/resizer';
import { appearanceOf } from '../../jpeg/appearance';
import { readHeader } from '../../jpeg/read-header';
import type { Copies } from './copies';

interface Dependencies {
  originals: Originals;
  copies: Copies;
  engine: MetadataEngine;
  resizer: Resizer;
}

export interface Sized {
  content: Content;
  warnings: string[];
}

/** Left free within `max_bytes`, so that the same pixels suit a destination with a longer caption. */
const SPARE_BYTES = 2000;
const SMALLEST_PIXELS_BYTES = 1000;
const START_MARKER_BYTES = 2;

/** Resized copies. The pixels of a size are made once, and each destination's metadata goes in front of them. */
export class Sizes {
  readonly #mutex = new KeyedMutex();

  constructor(private readonly deps: Dependencies) {}

  /** `copy` is what the destination would get without a size. */
  async apply(
    job: Job,
    copy: Content,
    size: ImageSize | null,
    signal: AbortSignal,
  ): Promise<Sized> {
    const { originals, engine } = this.deps;
    const unchanged = { content: copy, warnings: [] };
    if (!size) return unchanged;
    const picture = appearanceOf((await readHeader(originals.pathOf(job.originalId))).segments);
    if (!needsEncoding(size, picture, await sizeOf(copy))) return unchanged;

    const legacyCharset = job.readOptions?.legacyCharset ?? DEFAULT_LEGACY_CHARSET;
    const how = { isTurned: picture.orientation !== 1, isConverted: isConvertedTo(size, picture) };
    const headFor = ({ width, height }: Dimensions) =>
      engine.metadataForResized(copy, { width, height, ...how }, { legacyCharset });
    // The old dimensions have no fewer digits than the new.
    const room =
      size.max_bytes === undefined ? undefined : size.max_bytes - (await headFor(picture)).length;
    if (room !== undefined && room < SMALLEST_PIXELS_BYTES)
      throw cannotResize(
        `its metadata alone takes ${(size.max_bytes ?? 0) - room} bytes, and max_bytes is ${size.max_bytes}. Raise that, or strip some`,
      );
    const key = sizeKeyOf(size);
    const shared = {
      ...size,
      max_bytes: room && room - Math.min(SPARE_BYTES, Math.floor(room / 20)),
    };
    let path = await this.#pixels(job, key, shared, signal);
    if (room !== undefined && (await stat(path)).size > room)
      path = await this.#pixels(job, `${key}-${room}`, shared, signal);
    const head = await headFor(appearanceOf((await readHeader(path)).segments));
    return { content: { head, path, start: START_MARKER_BYTES }, warnings: lossWarnings(picture) };
  }

  async #pixels(job: Job, name: string, size: ImageSize, signal: AbortSignal): Promise<string> {
    const { originals, copies, resizer } = this.deps;
    const target = join(copies.folderOf(job.id), `pixels-${name}.jpg`);
    const release = await this.#mutex.acquire(target, signal);
    try {
      if (!existsSync(target))
        await resizer.make({ source: originals.pathOf(job.originalId), size, target }, signal);
      return target;
    } finally {
      release();
    }
  }
}
