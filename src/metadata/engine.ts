import { randomUUID } from 'node:crypto';
import { rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Content } from '../common/content';
import { looksLikeAddress } from '../domain/fields/addresses';
import type {
  Edit,
  Inspection,
  MetadataEngine,
  ReadOptions,
  Rewrite,
} from '../domain/fields/types';
import { readHeader } from '../jpeg/read-header';
import { hasC2paManifest } from '../jpeg/segments';
import { ExifToolPool } from './exiftool/pool';
import { findingsOf, verdictOn } from './read/findings';
import { loadPicture, type Picture } from './read/picture';
import { readingOf } from './read/reading';
import { tagsOf } from './read/tag-list';
import { runEdits } from './write/editing';
import { leftoverWarnings } from './write/leftovers';
import { differences } from './write/verify';
import { save, writePicture } from './write/writing';

const C2PA_WARNING =
  'The rewrite voids the Content Credentials (C2PA) signature of the copy that was sent.';
const MAKER_NOTES_WARNING =
  'The maker notes were removed, as the serial number in them could not be overwritten.';

export function createMetadataEngine(): MetadataEngine {
  const exiftool = new ExifToolPool();
  exiftool.warmUp();

  async function load(source: string | Content, { legacyCharset }: ReadOptions): Promise<Picture> {
    return loadPicture(exiftool, await readHeader(source), legacyCharset);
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

  async function rewriteHeader(
    source: string,
    target: string,
    edits: Edit[],
    options: ReadOptions,
  ): Promise<{ rewrite: Rewrite; content: Content }> {
    let content: Content = { path: source };
    if (edits.length === 0)
      return { rewrite: { changed: false, changes: [], warnings: [] }, content };
    if (resolve(source) === resolve(target))
      throw new Error('A rewrite cannot replace its original');
    const picture = await load(source, options);
    const outcome = runEdits(picture, edits);
    if (!outcome.changed) return { rewrite: outcome, content };

    const draft = draftOf(target);
    try {
      const addresses = edits
        .flatMap((edit) => (edit.kind === 'field' ? [edit.field] : []))
        .filter(looksLikeAddress);
      const writeAndCompare = async () => {
        content = await writePicture(exiftool, picture, source, draft);
        return differences(picture, await load(content, options), addresses);
      };
      let wrong = await writeAndCompare();
      if (
        wrong.length > 0 &&
        picture.exif.filter((each) => each.dropMakerNotesWithSerial()).length > 0
      ) {
        await rm(draft, { force: true });
        wrong = await writeAndCompare();
        outcome.warnings.push(MAKER_NOTES_WARNING);
      }
      if (wrong.length > 0) {
        throw new Error(`The rewritten copy does not read back as intended: ${wrong.join(', ')}`);
      }
      outcome.warnings.push(...(await leftoverWarnings(picture.header, source, outcome.changes)));
      if (content.path === draft) {
        await rename(draft, target);
        content = { path: target };
      }
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    if (hasC2paManifest(picture.header.segments)) outcome.warnings.push(C2PA_WARNING);
    return { rewrite: outcome, content };
  }

  async function rewrite(
    source: string,
    target: string,
    edits: Edit[],
    options: ReadOptions,
  ): Promise<Rewrite> {
    const { rewrite: outcome, content } = await rewriteHeader(source, target, edits, options);
    if (!content.head) return outcome;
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
    rewrite,
    rewriteHeader,
    close: () => exiftool.close(),
  };
}

function draftOf(target: string): string {
  return join(dirname(target), `.${randomUUID()}.part`);
}
