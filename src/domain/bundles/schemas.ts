import { z } from 'zod';
import { displayName, flagParameter, idSchema } from '../../common/inputs';
import { LEGACY_CHARSETS } from '../fields/types';
import { conditionSchema, rulesDocumentSchema } from '../rules/schema';
import { pageSchema } from '../../common/paging';
import { closedObject } from '../../common/schema';
import { DUPLICATE_POLICIES } from './events';

export const reviewSchema = z.union([z.literal('all'), conditionSchema, z.null()]).meta({
  description:
    'Which pictures wait for an editor: none, all, or those that meet a condition after the arrival transforms.',
});

const settings = {
  name: displayName,
  description: z.string().max(10_000).nullable(),
  owner_id: idSchema.meta({
    description: 'Manages the bundle. Its creator, unless an admin says otherwise.',
  }),
  member_ids: z
    .array(idSchema)
    .max(10_000)
    .meta({ description: 'May upload to the bundle, and read it and its jobs.' }),
  editor_ids: z
    .array(idSchema)
    .max(10_000)
    .meta({ description: 'May read the bundle, upload to it, and act on all of its pictures.' }),
  legacy_charset: z.enum(LEGACY_CHARSETS).meta({
    description: 'For IIM text that declares no charset and is not UTF-8. `cp1252` unless given.',
  }),
  duplicates: z
    .enum(DUPLICATE_POLICIES)
    .meta({ description: 'Which repeated uploads are not sent again. `same_name` unless given.' }),
  review: reviewSchema,
  code_delimiter: z
    .string()
    .regex(/^[^\p{L}\p{N}\p{C}\s{}#]$/u, 'must be one sign such as = or \\, and no brace or #')
    .meta({ description: 'Stands on both sides of a code. `=` unless given.' }),
  archived: z
    .boolean()
    .meta({ description: 'It takes no uploads. What is waiting is still sent.' }),
  rules: rulesDocumentSchema.nullable(),
};

export const bundleChangesSchema = closedObject(settings)
  .partial()
  .meta({
    id: 'BundleChanges',
    example: { rules: { version: 1, rules: [{ type: 'distribute_all', destination_ids: [1] }] } },
  });

export const newBundleSchema = closedObject({
  ...bundleChangesSchema.shape,
  name: settings.name,
}).meta({
  id: 'NewBundle',
  example: { name: 'General', description: 'Every event' },
});

export const bundleCopySchema = closedObject({
  name: settings.name,
  make_default: z.boolean().optional().meta({
    description: 'Makes the copy your default bundle, so that your camera needs no change.',
  }),
}).meta({ id: 'BundleCopy', example: { name: 'League, round 13', make_default: true } });

export const bundleFilterSchema = closedObject({
  archived: flagParameter.optional().meta({ description: 'Both kinds unless given.' }),
  ...pageSchema.shape,
});

export const bundleSchema = z
  .object({
    id: z.int(),
    name: z.string(),
    description: z.string().nullable(),
    owner_id: z.int(),
    member_ids: z.array(z.int()),
    editor_ids: z.array(z.int()),
    legacy_charset: z.enum(LEGACY_CHARSETS),
    duplicates: z.enum(DUPLICATE_POLICIES),
    review: reviewSchema,
    code_delimiter: z.string(),
    archived: z.boolean(),
    upload_folder: z.string().meta({ description: 'The FTP folder that feeds this bundle.' }),
    rules: rulesDocumentSchema,
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'Bundle' });

export type BundleView = z.infer<typeof bundleSchema>;
