import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { Content } from '../../common/content';
import { KeyedMutex } from '../../common/keyed-mutex';
import { DEFAULT_LEGACY_CHARSET } from '../../domain/bundles/events';
import {
  checkForDestination,
  type DestinationCheck,
  type Reader,
} from '../../domain/deliveries/destination-check';
import type { Destination } from '../../domain/destinations/decider';
import type { MetadataEngine, Reading, Rewrite } from '../../domain/fields/types';
import type { Distribution } from '../../domain/jobs/distribution';
import type { Job } from '../../domain/jobs/job';
import { withUploadFields } from '../../domain/jobs/routing';
import { toEdits, type Step } from '../../domain/rules/transforms';
import type { Originals } from '../../files/originals';

const HEADER_CACHE_BYTES = 32 * 1024 * 1024;

/**
 * Rewritten pictures, one for each distinct list of transforms. A cache: any of them can be made
 * again. Nearly all are just a header in memory, which is sent in front of the original's image.
 */
export class Copies {
  readonly #root: string;
  readonly #mutex = new KeyedMutex();
  /** By the path that the copy would have as a file. */
  readonly #headers = new LRUCache<string, Content>({
    max: 2000,
    maxSize: HEADER_CACHE_BYTES,
    sizeCalculation: ({ head }) => head?.length ?? 1,
  });

  constructor(
    dataDir: string,
    private readonly originals: Originals,
    private readonly engine: MetadataEngine,
  ) {
    this.#root = join(dataDir, 'copies');
  }

  async make(job: Job, transforms: Step[]): Promise<Rewrite> {
    return (await this.#make(job, transforms)).rewrite;
  }

  /** The bytes that this destination gets. */
  async contentFor(
    job: Job,
    { sends, transforms }: Pick<Distribution, 'sends' | 'transforms'>,
  ): Promise<Content> {
    if (sends === 'original') return { path: this.originals.pathOf(job.originalId) };
    const path = this.#pathOf(job, transforms);
    return this.#mutex.run(
      path,
      async () =>
        this.#headers.get(path) ??
        (existsSync(path) ? { path } : (await this.#make(job, transforms)).content),
    );
  }

  /** The name that the picture gets at this destination, and whether it may go there. `readSent` is for a resized copy. */
  checkForDestination(
    job: Job,
    distribution: Pick<Distribution, 'sends' | 'transforms'>,
    destination: Destination,
    readSent?: Reader,
  ): Promise<DestinationCheck> {
    const isCaptioned = job.captioning.steps.length > 0;
    const read = async (copy: typeof distribution, addresses: string[]): Promise<Reading> => {
      const isAsRead = copy.transforms.length === 0 || (copy.sends === 'original' && !isCaptioned);
      if (job.reading && isAsRead && addresses.length === 0) return job.reading;
      const legacyCharset = job.readOptions?.legacyCharset ?? DEFAULT_LEGACY_CHARSET;
      const content = await this.contentFor(job, copy);
      return withUploadFields(await this.engine.read(content, { legacyCharset, addresses }), job);
    };
    return checkForDestination(destination, {
      filename: job.filename,
      original: (addresses) =>
        read({ sends: isCaptioned ? 'copy' : 'original', transforms: [] }, addresses),
      rewritten: readSent ?? ((addresses) => read(distribution, addresses)),
    });
  }

  /** For what is made for a job's deliveries, and goes when they have ended. */
  folderOf(jobId: string): string {
    return join(this.#root, jobId);
  }

  async discard(jobId: string): Promise<void> {
    const folder = this.folderOf(jobId);
    for (const path of [...this.#headers.keys()])
      if (path.startsWith(folder)) this.#headers.delete(path);
    await rm(folder, { recursive: true, force: true });
  }

  async #make(job: Job, transforms: Step[]): Promise<{ rewrite: Rewrite; content: Content }> {
    const { reading, readOptions } = job;
    if (!reading || !readOptions) throw new Error(`Job ${job.id} has not been read yet`);
    const [original, path] = [this.originals.pathOf(job.originalId), this.#pathOf(job, transforms)];
    const edits = toEdits([...job.captioning.steps, ...transforms], reading);
    const made = await this.engine.rewriteHeader(original, path, edits, readOptions);
    if (made.content.head) this.#headers.set(path, made.content);
    return made;
  }

  #pathOf(job: Job, transforms: Step[]): string {
    const recipe = createHash('sha256').update(
      JSON.stringify([job.captioning.steps, transforms, job.readOptions?.legacyCharset]),
    );
    return join(this.folderOf(job.id), `${recipe.digest('hex').slice(0, 32)}.jpg`);
  }
}
