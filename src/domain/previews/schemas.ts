import { z } from 'zod';
import { reviewSchema } from '../bundles/schemas';
import { givenFieldsSchema } from '../captions/schemas';
import { distributionSchema, metadataSchema } from '../jobs/schemas';
import { rulesDocumentSchema } from '../rules/schema';
import { closedObject } from '../../common/schema';
import { jpegName } from '../uploads/jpeg-name';

const scalar = z.union([z.string(), z.number()]);

export const previewRequestSchema = closedObject({
  job_id: z
    .string()
    .optional()
    .meta({ description: 'Tries the picture of this job, with its edits.' }),
  metadata: z
    .record(z.string(), z.union([scalar, z.array(scalar), z.null()]))
    .optional()
    .meta({ description: 'Or tries these fields, without a picture.' }),
  picture: z.base64().optional().meta({
    description:
      'Or tries this JPEG, in base64. Its start is enough, if that reaches the image data.',
  }),
  fields: givenFieldsSchema.optional().meta({ description: 'A draft edit, to try on top.' }),
  filename: jpegName.optional(),
  rules: rulesDocumentSchema
    .optional()
    .meta({ description: "A draft, to try in place of the bundle's rules." }),
  review: reviewSchema
    .optional()
    .meta({ description: "A draft, to try in place of the bundle's." }),
}).meta({
  id: 'PreviewRequest',
  example: { metadata: { persons_shown: ['Athlete One'], caption: 'The final' } },
});

export const previewQuerySchema = closedObject({
  filename: jpegName.optional().meta({ description: 'The name of a JPEG body.' }),
});

const fieldValue = z.union([z.string(), z.array(z.string())]).nullable();

export const reasonSchema = z
  .object({ path: z.string(), description: z.string() })
  .meta({ id: 'Reason' });
export const changeSchema = z
  .object({ field: z.string(), before: fieldValue, after: fieldValue })
  .meta({ id: 'FieldChange' });

export const forecastSchema = z
  .object({
    destination_id: z.int(),
    destination_name: z.string(),
    outcome: z.enum(['send', 'held', 'failed', 'not_matched']),
    matched_by: z.array(reasonSchema).meta({ description: 'The rules that choose it.' }),
    not_matched_by: z
      .array(reasonSchema)
      .meta({ description: 'If none does: the filters that name it and fail.' }),
    reason: z.string().nullable().meta({ description: 'Why it would not be sent.' }),
    missing_fields: distributionSchema.shape.missing_fields,
    other_requirements: distributionSchema.shape.other_requirements,
    cancelled: z.boolean().meta({
      description: 'With `fields`: the job was cancelled here, and so its edit would be.',
    }),
    remote_name: z
      .string()
      .nullable()
      .meta({ description: 'Before any number is added for a clash.' }),
    changes: z.array(changeSchema),
    width: z.int().nullable().meta({
      description:
        'Like `height`, set if it would be encoded again. `max_bytes` may take it lower.',
    }),
    height: z.int().nullable(),
    next_attempt_at: z.iso.datetime().nullable().meta({ description: 'The end of its embargo.' }),
    subject: z.string().nullable().meta({ description: 'Of its mail.' }),
  })
  .meta({ id: 'Forecast' });

export const previewSchema = z
  .object({
    metadata: metadataSchema.meta({ description: 'After the arrival transforms and the edits.' }),
    arrival_changes: z.array(changeSchema).meta({ description: 'What those changed.' }),
    review: z.boolean().meta({ description: 'It would wait for an editor first.' }),
    warnings: z.array(z.string()),
    destinations: z.array(forecastSchema).meta({ description: "Every one of the bundle's." }),
  })
  .meta({ id: 'Preview' });

export type PreviewRequest = z.infer<typeof previewRequestSchema>;
export type Forecast = z.infer<typeof forecastSchema>;
export type PreviewView = z.infer<typeof previewSchema>;
