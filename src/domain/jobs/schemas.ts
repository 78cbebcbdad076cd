import { z } from 'zod';
import { pageSchema } from '../../common/paging';
import { flagParameter, idParameter, moment, idSchema } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { CAUSES } from '../deliveries/causes';
import { DISTRIBUTION_STATUSES } from './distribution';
import { JOB_STATUSES } from './status';

export const jobFilterSchema = closedObject({
  status: z.enum(JOB_STATUSES).optional(),
  bundle_id: idParameter.optional(),
  destination_id: idParameter.optional(),
  delivery: z
    .enum(['waiting', 'failed', 'held', 'scheduled'])
    .optional()
    .meta({ description: 'Only jobs in this state at `destination_id`, or else anywhere.' }),
  user_id: idParameter.optional().meta({ description: 'Who uploaded it.' }),
  picture_id: z.string().min(1).max(100).optional(),
  latest: flagParameter
    .optional()
    .meta({ description: "True gives only each picture's current job." }),
  trouble: z
    .string()
    .min(1)
    .max(200)
    .optional()
    .meta({ description: 'A `trouble` of the summary: exactly the pictures that it counts.' }),
  since: moment('00:00:00')
    .optional()
    .meta({ description: 'Created at or after this ISO 8601 time; UTC unless it has an offset.' }),
  until: moment('23:59:59.999').optional().meta({ description: 'Created at or before this time.' }),
  q: z.string().max(200).optional().meta({
    description:
      'Words, in any order, from the file name, caption, headline, event, keywords and people. Case and accents do not count.',
  }),
  ...pageSchema.shape,
});

export const distributionSchema = z
  .object({
    destination_id: z.int(),
    destination_name: z.string(),
    status: z.enum(DISTRIBUTION_STATUSES),
    attempts: z.int(),
    remote_path: z.string().nullable(),
    error: z.string().nullable(),
    cause: z
      .enum(CAUSES)
      .nullable()
      .meta({ description: 'What `error` says, as a stable code. More may be added.' }),
    missing_fields: z
      .array(z.string())
      .meta({ description: 'Held: the required fields that it lacks.' }),
    other_requirements: z
      .array(z.string())
      .meta({ description: 'Held: the other requirements that it misses, in words.' }),
    next_attempt_at: z.iso.datetime().nullable(),
    delivered_at: z.iso.datetime().nullable(),
  })
  .meta({ id: 'Distribution' });

export const metadataSchema = z.record(z.string(), z.union([z.string(), z.array(z.string())]));

export const jobSchema = z
  .object({
    id: z.string(),
    bundle_id: z.int(),
    user_id: z.int(),
    uploader: z.string(),
    picture_id: z.string().meta({
      description: 'The same for every upload of one image under one name in one bundle.',
    }),
    replaced_by: z
      .string()
      .nullable()
      .meta({ description: "The picture's current job; null on that job." }),
    withdrawn: z.boolean(),
    edited_by: z.string().nullable().meta({ description: 'Who made it, if it is an edit.' }),
    edits: z
      .record(z.string(), z.union([z.string(), z.array(z.string()), z.null()]))
      .meta({ description: 'All edits so far, by field.' }),
    has_memo: z.boolean(),
    filename: z.string(),
    size: z.int(),
    sha256: z.string(),
    status: z.enum(JOB_STATUSES),
    created_at: z.iso.datetime(),
    completed_at: z.iso.datetime().nullable(),
    error: z.string().nullable(),
    metadata: metadataSchema,
    warnings: z.array(z.string()),
    near_misses: z
      .array(z.int())
      .meta({ description: 'Destinations that it missed only by case or accents.' }),
    troubles: z
      .array(z.string())
      .meta({ description: 'Each `trouble` under which the summary counts it.' }),
    workflow_url: z.string().nullable(),
    distributions: z.array(distributionSchema),
  })
  .meta({ id: 'Job' });

export const retrySchema = closedObject({
  resend: z
    .array(idSchema)
    .max(1000)
    .optional()
    .meta({ description: 'Destinations that get another copy, although they have the picture.' }),
}).meta({ id: 'Retry', example: {} });

const destinationIds = z.array(idSchema).min(1).max(1000);

export const cancelSchema = closedObject({
  destination_ids: destinationIds
    .optional()
    .meta({ description: 'Only these. All, unless given.' }),
}).meta({ id: 'Cancel', example: {} });

export const sendSchema = closedObject({ destination_ids: destinationIds }).meta({
  id: 'Send',
  example: { destination_ids: [1] },
});

export const jobEventSchema = z
  .object({
    type: z.string(),
    at: z.iso.datetime(),
    destination_id: z.int().nullable(),
    summary: z.string(),
    username: z.string().nullable().meta({ description: 'Who did it, if a person did.' }),
    data: z.record(z.string(), z.unknown()).meta({
      description:
        'By type. `JobRouted` has `routes`, each with `matched_by`, and the `rules` in force; `CopyPrepared` has `changes`, each with `field`, `before` and `after`.',
    }),
  })
  .meta({ id: 'JobEvent' });

export type JobEventView = z.infer<typeof jobEventSchema>;
export type DistributionView = z.infer<typeof distributionSchema>;
export type JobView = z.infer<typeof jobSchema>;
