import { createHash, randomUUID } from 'node:crypto';
import { rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { Content } from '../common/content';
import { save } from '../common/content-file';
import type {
  Edit,
  Inspection,
  MetadataEngine,
  Reading,
  ReadOptions,
  Rewrite,
} from '../domain/fields/types';
import { readHeader } from '../jpeg/read-header';
import { hasC2paManifest, type Header } from '../jpeg/segments';
import type { ExifBlock } from './exif/block';
import { ExifToolPool } from './exiftool/pool';
import { findingsOf, verdictOn } from './read/findings';
import { copyOf, loadPicture, type Picture } from './read/picture';
import { readingOf } from './read/reading';
import { tagsOf } from './read/tag-list';
import { runEdits } from './write/editing';
import { leftoverWarnings } from './write/leftovers';
import { metadataForResized } from './write/resized';
import { faultsOf } from './write/verify';
import { writePicture } from './write/writing';
import { XmpPacket } from './xmp/packet';

const C2PA_WARNING =
  'The rewrite voids the Content Credentials (C2PA) signature of the copy that was sent.';
const MAKER_NOTES_WARNING =
  'The maker notes were removed, as the serial number in them could not be overwritten.';

export function createMetadataEngine(): MetadataEngine {
  const exiftool = new ExifToolPool();
  exiftool.warmUp();
  /** By content, so that one parse serves a picture's reading and all of its rewrites. */
  const recent = new LRUCache<string, Picture>({
    max: 64,
    maxSize: 4 * 1024 * 1024,
    sizeCalculation: ({ header }) => header.end + 1,
  });

  /** Others share the picture: edit only a copy of it. */
  async function load(
    source: string | Content,
    { legacyCharset }: ReadOptions,
    known?: ExifBlock[],
  ): Promise<Picture> {
    const header = await readHeader(source);
    const hash = createHash('sha256').update(`${legacyCharset} ${header.state} ${header.end}`);
    for (const [{ marker, data }, at] of header.offsets)
      hash.update(` ${marker} ${at} `).update(data);
    const key = hash.digest('hex');
    const picture = recent.get(key) ?? (await loadPicture(exiftool, header, legacyCharset, known));
    recent.set(key, picture);
    return picture;
  }

  async function inspect(path: string, options: ReadOptions): Promise<Inspection> {
    const [picture, verdict] = await Promise.all([load(path, options), verdictOn(path)]);
    // ExifTool would take any other content for the format that it looks like.
    const listed = picture.header.segments.length > 0 ? await exiftool.list(path) : [];
    return {
      ...readingOf(picture, options.addresses),
      tags: tagsOf(picture, listed),
      findings: findingsOf(picture, verdict, listed),
    };
  }

  async function readXmp(
    bytes: Buffer,
    { legacyCharset, addresses }: ReadOptions,
  ): Promise<Reading & { tags: string[] }> {
    const header: Header = { segments: [], offsets: new Map(), end: 0, state: 'whole' };
    const xmp = [new XmpPacket({ segments: [], main: bytes }, legacyCharset)];
    const picture = { ...(await loadPicture(exiftool, header, legacyCharset)), xmp };
    const tags = tagsOf(picture, []).flatMap(({ address, value }) =>
      address && value.length > 0 ? address : [],
    );
    return { ...readingOf(picture, addresses), tags };
  }

  async function rewriteHeader(
    source: string,
    target: string,
    edits: Edit[],
    options: ReadOptions,
  ): Promise<{ rewrite: Rewrite; content: Content }> {
    const unchanged = {
      rewrite: { changed: false, changes: [], warnings: [] },
      content: { path: source },
    };
    if (edits.length === 0) return unchanged;
    if (resolve(source) === resolve(target))
      throw new Error('A rewrite cannot replace its original');
    const original = await load(source, options);
    const wanted = copyOf(original);
    const { rewrite, aimed, steps } = runEdits(wanted, edits);
    if (!rewrite.changed) return unchanged;

    const draft = draftOf(target);
    const writeAndCheck = async () => {
      const { content, exif } = await writePicture(exiftool, wanted, source, draft);
      const stages = { original, wanted, written: await load(content, options, exif) };
      const faults = await faultsOf(exiftool, stages, aimed, !exif);
      if (faults.length === 0) return { content, stages };
      throw new Error(
        `The rewritten copy does not read back as intended: ${faults.slice(0, 10).join(', ')}`,
      );
    };
    try {
      const { content, stages } = await writeAndCheck().catch(async (error: unknown) => {
        const withSerial = wanted.exif.filter((block) =>
          block.edited().some(({ family }) => family === 'MakerNotes'),
        );
        if (withSerial.length === 0) throw error;
        for (const block of withSerial) block.wiped.add('MakerNotes');
        rewrite.warnings.push(MAKER_NOTES_WARNING);
        await rm(draft, { force: true });
        return writeAndCheck();
      });
      rewrite.warnings.push(
        ...(await leftoverWarnings(stages, source, [...steps, ...rewrite.changes])),
      );
      if (hasC2paManifest(original.header.segments)) rewrite.warnings.push(C2PA_WARNING);
      if (content.path !== draft) return { rewrite, content };
      await rename(draft, target);
      return { rewrite, content: { path: target } };
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
  }

  async function rewrite(
    source: string,
    target: string,
    edits: Edit[],
    options: ReadOptions,
  ): Promise<Rewrite> {
    const { rewrite: outcome, content } = await rewriteHeader(source, target, edits, options);
    if (!content.head) return outcome;
    if ((await verdictOn(source)).kind === 'cut') {
      throw new Error('The picture is cut short: its end marker is missing');
    }
    const draft = draftOf(target);
    try {
      await save(content, draft);
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
    return outcome;
  }

  return {
    read: async (source, options) => readingOf(await load(source, options), options.addresses),
    inspect,
    readXmp,
    rewrite,
    rewriteHeader,
    metadataForResized: async (source, pixels, options) =>
      metadataForResized(exiftool, copyOf(await load(source, options)), pixels),
    close: () => exiftool.close(),
  };
}

function draftOf(target: string): string {
  return join(dirname(target), `.${randomUUID()}.part`);
}
