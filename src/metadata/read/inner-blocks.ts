import type { LegacyCharset } from '../../domain/fields/types';
import type { ExifBlock } from '../exif/block';
import { IimBlock } from '../iim/block';
import {
  encodeResources,
  isResource,
  RESOURCE,
  type Resource,
  takeResources,
  withData,
} from '../iim/photoshop';
import type { IimStore } from '../iim/store';
import { XmpPacket } from '../xmp/packet';

interface Holders {
  iim: IimStore;
  exif: ExifBlock[];
}

/** IIM or XMP inside another block: in a tag of the EXIF, or among Photoshop's resources. */
export interface InnerBlock {
  block: IimBlock | XmpPacket;
  isInExif?: boolean;
  /** Puts new bytes in its place. With none, the place goes. */
  store(holders: Holders, bytes: Buffer): void;
}

const EXIF_TAG = { xmp: 0x02bc, iim: 0x83bb, resources: 0x8649 };

export function findInnerBlocks({ iim, exif }: Holders, charset: LegacyCharset): InnerBlock[] {
  // Some cameras keep data of their own in these places.
  const asXmp = (main: Buffer, store: InnerBlock['store']): InnerBlock[] =>
    main.includes(':RDF') ? [{ block: new XmpPacket({ segments: [], main }, charset), store }] : [];
  const asIim = (bytes: Buffer, store: InnerBlock['store']): InnerBlock[] =>
    bytes[0] === 0x1c ? [{ block: new IimBlock(bytes, charset), store }] : [];

  const inExif = exif.flatMap((block, index) => {
    const tiff = block.tiff();
    return tiff.entries().flatMap((entry) => {
      const store = (holders: Holders, bytes: Buffer) =>
        void holders.exif[index]?.innerBlocks.set(entry.id, bytes);
      if (entry.id === EXIF_TAG.xmp) return asXmp(tiff.valueOf(entry), store);
      if (entry.id === EXIF_TAG.iim) return asIim(tiff.valueOf(entry), store);
      const resources: Resource[] = [];
      if (entry.id === EXIF_TAG.resources) takeResources(tiff.valueOf(entry), resources);
      const held = resources.find((resource) => isResource(resource, RESOURCE.iim));
      if (!held) return [];
      return asIim(held.data, (holders, bytes) =>
        store(holders, encodeResources(withData(resources, held, bytes))),
      );
    });
  });
  const inResources = iim.resources
    .filter((resource) => isResource(resource, RESOURCE.xmp))
    .flatMap((held) =>
      asXmp(held.data, (holders, bytes) => {
        holders.iim.resources = withData(holders.iim.resources, held, bytes);
      }),
    );
  return [...inExif.map((inner) => ({ ...inner, isInExif: true })), ...inResources];
}

/** Hands the edited ones back to the blocks that hold them. */
export function storeInnerBlocks(picture: Holders & { inner: InnerBlock[] }): void {
  for (const inner of picture.inner) {
    const { block } = inner;
    if (block instanceof IimBlock) {
      if (block.isChanged) inner.store(picture, block.encode());
    } else if (block.tree.isChanged) {
      inner.store(picture, Buffer.from(block.isGone() ? '' : block.tree.toString()));
    }
  }
}
