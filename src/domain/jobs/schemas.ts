import { z } from 'zod';
import { pageSchema } from '../../common/paging';
import { idParameter, idSchema } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { DISTRIBUTION_STATUSES } from './distribution';
import { JOB_STATUSES } from './status';

/** A date alone stands for `timeOfDay` on it. */
const moment = (timeOfDay: string) =>
  z
    .string()
    // An unescaped "+" before the offset reaches us as a space.
    .transform((text) => text.replace(/(?<=T[\d:.]+) (?=\d\d:\d\d$)/, '+'))
    .transform((text) => text.replace(/(?<=T\d\d:\d\d)(?=[Z+-])/, ':00'))
    .refine(
      (text) =>
        z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })]).safeParse(text)
          .success,
      'must be an ISO 8601 date or time, such as 2026-02-14 or 2026-02-14T18:30:00+01:00',
    )
    .transform((text) => (text.includes('T') ? text : `${text}T${timeOfDay}`))
    .transform((text) => new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text).toISOString());

export const jobFilterSchema = closedObject({
  status: z.enum(JOB_STATUSES).optional(),
  bundle_id: idParameter.optional(),
  destination_id: idParameter.optional(),
  since: moment('00:00:00')
    .optional()
    .meta({ description: 'Created at or after this ISO 8601 time; UTC unless it has an offset.' }),
  until: moment('23:59:59.999').optional().meta({ description: 'Created at or before this time.' }),
  q: z
    .string()
    .max(200)
    .optional()
    .meta({ description: 'Part of the file name, the caption or a person shown.' }),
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
    filename: z.string(),
    size: z.int(),
    sha256: z.string(),
    status: z.enum(JOB_STATUSES),
    created_at: z.iso.datetime(),
    completed_at: z.iso.datetime().nullable(),
    error: z.string().nullable(),
    metadata: metadataSchema,
    warnings: z.array(z.string()),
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

export const jobEventSchema = z
  .object({
    type: z.string(),
    at: z.iso.datetime(),
    destination_id: z.int().nullable(),
    summary: z.string(),
    data: z.record(z.string(), z.unknown()).meta({
      description:
        'By type. `JobRouted` has `routes`, each with `matched_by`, and the `rules` in force; `CopyPrepared` has `changes`, each with `field`, `before` and `after`.',
    }),
  })
  .meta({ id: 'JobEvent' });

export type JobEventView = z.infer<typeof jobEventSchema>;
export type DistributionView = z.infer<typeof distributionSchema>;
export type JobView = z.infer<typeof jobSchema>;
