import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Content } from '../../common/content';
import { sizeOf } from '../../common/content-file';
import { invalid } from '../../common/errors';
import type { Reader } from '../../domain/deliveries/destination-check';
import { describeField } from '../../domain/fields/fields';
import type {
  Edit,
  FieldChange,
  FieldValue,
  LegacyCharset,
  Metadata,
  MetadataEngine,
  Rewrite,
} from '../../domain/fields/types';
import type { PreviewRequest } from '../../domain/previews/schemas';
import { afterEdits } from '../../domain/rules/transforms';
import { appearanceOf, type Appearance } from '../../jpeg/appearance';
import { readHeader } from '../../jpeg/read-header';

/** What a preview is tried on. */
export interface PictureSource {
  read: Reader;
  /** Only a file has these. */
  pixels?: () => Promise<{ appearance: Appearance; bytes: number }>;
  /** The rewritten copy lasts only while `use` runs. */
  withCopy<Result>(
    edits: Edit[],
    use: (rewrite: Rewrite, read: Reader) => Promise<Result>,
  ): Promise<Result>;
}

/** A real file, really rewritten. */
export function fileSource(
  engine: MetadataEngine,
  path: string,
  scratchFolder: string,
  legacyCharset: LegacyCharset,
): PictureSource {
  const readerOf =
    (file: string | Content): Reader =>
    (addresses) =>
      engine.read(file, { legacyCharset, addresses });
  return {
    read: readerOf(path),
    pixels: async () => ({
      appearance: appearanceOf((await readHeader(path)).segments),
      bytes: await sizeOf({ path }),
    }),
    async withCopy(edits, use) {
      const copy = join(scratchFolder, `${randomUUID()}.jpg`);
      try {
        const { rewrite, content } = await engine.rewriteHeader(path, copy, edits, {
          legacyCharset,
        });
        return await use(rewrite, readerOf(content));
      } finally {
        await rm(copy, { force: true });
      }
    },
  };
}

/** Fields alone. The edits are the real ones, but there is no file for `strip` to work on. */
export function fieldsSource(given: NonNullable<PreviewRequest['metadata']>): PictureSource {
  const original = asMetadata(given);
  const readerOf =
    (metadata: Metadata): Reader =>
    () =>
      Promise.resolve({ metadata, unreadable: {}, warnings: [] });
  return {
    read: readerOf(original),
    withCopy(edits, use) {
      const after = afterEdits(
        original,
        edits.filter(({ kind }) => kind === 'field'),
      );
      const changes = changesBetween(original, after);
      const warnings = edits.some(({ kind }) => kind === 'strip')
        ? ['What strip removes shows only in the preview of a picture']
        : [];
      return use({ changed: changes.length > 0, changes, warnings }, readerOf(after));
    },
  };
}

/** As a picture's fields would be read: text, in the field's own shape, and nothing empty. */
function asMetadata(given: NonNullable<PreviewRequest['metadata']>): Metadata {
  const entries = Object.entries(given).flatMap(([field, value]): [string, FieldValue][] => {
    const info = describeField(field);
    if ('problem' in info) throw invalid([{ path: `metadata.${field}`, message: info.problem }]);
    const items = [value ?? []]
      .flat()
      .map((item) => String(item).trim())
      .filter(Boolean);
    if (items.length === 0) return [];
    const isList = info.type === 'list' || (info.type === 'any' && Array.isArray(value));
    return [[field, isList ? items : items.join('; ')]];
  });
  return Object.fromEntries(entries);
}

export function changesBetween(before: Metadata, after: Metadata): FieldChange[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((field) => !isDeepStrictEqual(before[field], after[field]))
    .map((field) => ({ field, before: before[field] ?? null, after: after[field] ?? null }));
}
