import { createHash } from 'node:crypto';
import { IimBlock } from './block';
import {
  isPhotoshopSegment,
  isResource,
  newResource,
  parseResourceLists,
  photoshopSegments,
  RESOURCE,
  type Resource,
} from './photoshop';
import type { Replacement, Segment } from '../../jpeg/segments';
import type { LegacyCharset } from '../../domain/fields/types';

const md5 = (bytes: Buffer) => createHash('md5').update(bytes).digest();

/** All the APP13 segments of a picture: its IIM blocks, their digest and Photoshop's other resources. */
export class IimStore {
  /** In file order, and never empty: a picture without IIM has one block without datasets. */
  readonly blocks: [IimBlock, ...IimBlock[]];
  /** True when the digest shows that IIM was edited after XMP was last brought in step with it. */
  readonly editedLater: boolean;
  damage: string | undefined;
  private readonly segments: Segment[];
  resources: Resource[];

  constructor(header: readonly Segment[], legacyCharset: LegacyCharset) {
    this.segments = header.filter(isPhotoshopSegment);
    const lists = parseResourceLists(this.segments);
    this.resources = lists.flatMap(({ resources }) => resources);
    const stored = this.dataOf(RESOURCE.iim);
    const [first = Buffer.alloc(0), ...others] = stored;
    const parse = (bytes: Buffer) => new IimBlock(bytes, legacyCharset);
    this.blocks = [parse(first), ...others.map(parse)];

    const digests = this.dataOf(RESOURCE.digest).filter((digest) => digest.some(Boolean));
    const isCurrent = (digest: Buffer) => stored.some((bytes) => md5(bytes).equals(digest));
    this.editedLater = digests.length > 0 && !digests.some(isCurrent);

    if (this.blocks.some(({ whole }) => !whole)) {
      this.damage = 'The IIM block is damaged: it breaks off inside a dataset.';
    } else if (stored.length === 0 && lists.some(({ whole }) => !whole)) {
      this.damage = 'The Photoshop segment that holds IIM is damaged.';
    }
  }

  copy(): IimStore {
    const blocks = this.blocks.map((block) => block.copy());
    return Object.assign(new IimStore([], 'cp1252'), this, { blocks });
  }

  /** Photoshop can keep a further copy of the EXIF or the caption among its resources. */
  dropEmbedded(kind: 'exif' | 'caption', when: (data: Buffer) => boolean): void {
    this.resources = this.resources.filter(
      (resource) => !(isResource(resource, RESOURCE[kind]) && when(resource.data)),
    );
  }

  /** One list of resources, with all it can in the first IIM block, as most readers stop there. */
  replacement(): Replacement {
    if (this.damage) return { old: [], fresh: [] };
    const [main, ...others] = this.copy().blocks;
    for (const other of others) main.absorb(other);
    const blocks = [main, ...others].map((block) => block.encode()).filter(({ length }) => length);
    const resources = [
      ...blocks.map((bytes) => newResource(RESOURCE.iim, bytes)),
      ...blocks.slice(0, 1).map((bytes) => newResource(RESOURCE.digest, md5(bytes))),
      ...this.resources.filter(
        (resource) => !isResource(resource, RESOURCE.iim) && !isResource(resource, RESOURCE.digest),
      ),
    ];
    return { old: this.segments, fresh: photoshopSegments(resources) };
  }

  private dataOf(id: number): Buffer[] {
    return this.resources.filter((resource) => isResource(resource, id)).map(({ data }) => data);
  }
}
