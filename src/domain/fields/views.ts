import { z } from 'zod';
import { FIELDS } from './fields';

const value = z.union([z.string(), z.array(z.string())]);

export const fieldSchema = z
  .object({
    name: z.string(),
    type: z.enum(['text', 'list']),
    description: z.string(),
    writable: z.boolean(),
    iim: z.string().nullable().meta({ description: 'The IIM dataset, such as `2:120`.' }),
    max_bytes: z.int().nullable().meta({ description: 'The most that IIM holds of one value.' }),
    xmp: z.string().nullable().meta({ description: 'The XMP property.' }),
    exif: z.string().nullable(),
  })
  .meta({ id: 'Field' });

export const tagSchema = z
  .object({
    group: z.string(),
    name: z.string(),
    address: z.string().nullable().meta({ description: 'For use in rules.' }),
    value,
  })
  .meta({ id: 'Tag' });

export const findingSchema = z
  .object({
    code: z.string(),
    severity: z.enum(['error', 'warning']),
    message: z.string(),
    address: z.string().nullable(),
  })
  .meta({ id: 'Finding' });

export const inspectionSchema = z
  .object({
    metadata: z.record(z.string(), value),
    unreadable: z
      .record(z.string(), z.string())
      .meta({ description: 'Fields whose place in the file is damaged, each with the reason.' }),
    warnings: z.array(z.string()),
    tags: z.array(tagSchema),
    findings: z.array(findingSchema),
  })
  .meta({ id: 'Inspection' });

export type FieldView = z.infer<typeof fieldSchema>;

export function fieldViews(): FieldView[] {
  return FIELDS.map(({ name, type, description, writable, iim, maxBytes, xmp, exif }) => ({
    ...{ name, type, description, writable },
    iim: iim ?? null,
    max_bytes: maxBytes ?? null,
    xmp: xmp ?? null,
    exif: exif ?? null,
  }));
}
