import { z } from 'zod';
import { idParameter } from '../../common/inputs';
import { closedObject } from '../../common/schema';
import { CAUSES } from '../deliveries/causes';
import { uploadSchema } from '../uploads/schemas';

/** The most urgent first. */
export const PROBLEM_KINDS = [
  'outage',
  'failed',
  'held',
  'unrouted',
  'near_miss',
  'retrying',
  'paused',
] as const;

/** What `trouble` stands for in a dismissal, besides a problem's own. */
export const REFUSED_UPLOADS = 'refused_uploads';

export const summaryFilterSchema = closedObject({ bundle_id: idParameter.optional() });

export const countSchema = z
  .object({
    trouble: z
      .string()
      .meta({ description: 'As a filter of jobs, it lists exactly these pictures.' }),
    count: z.int(),
  })
  .meta({ id: 'PictureCount' });

export const summaryProblemSchema = z
  .object({
    ...countSchema.shape,
    kind: z.enum(PROBLEM_KINDS),
    bundle_id: z.int(),
    destination_id: z.int().nullable(),
    destination_name: z.string().nullable(),
    recipient_id: z
      .int()
      .nullable()
      .meta({ description: 'Problems with the same one are of one agency.' }),
    cause: z.enum(CAUSES).nullable(),
    error: z
      .string()
      .nullable()
      .meta({ description: "The newest picture's, or for an outage the last attempt's." }),
    missing_fields: z.array(z.string()),
    other_requirements: z.array(z.string()),
    since: z.iso.datetime().nullable().meta({ description: 'When an outage began.' }),
  })
  .meta({ id: 'SummaryProblem' });

export const summarySchema = z
  .object({
    pictures: z.int().meta({
      description: 'All of them. Everywhere here, a picture counts once, by its current job.',
    }),
    last_upload_at: z.iso.datetime().nullable(),
    not_delivered: countSchema.meta({
      description: 'Failed, held, unrouted or nearly matched somewhere, and not dismissed.',
    }),
    under_way: countSchema,
    in_review: countSchema,
    scheduled: countSchema.meta({ description: 'Waiting for an embargo somewhere.' }),
    problems: z
      .array(summaryProblemSchema)
      .meta({ description: 'The most urgent first, outages before all others. At most 100.' }),
    refused_uploads: z
      .int()
      .meta({ description: 'Those that `/api/uploads?unresolved=true` lists.' }),
    last_refusals: z.array(uploadSchema).meta({ description: 'The newest three of those.' }),
  })
  .meta({ id: 'Summary' });

export const dismissalSchema = closedObject({
  trouble: z
    .string()
    .min(1)
    .max(200)
    .meta({ description: `A problem's \`trouble\`, or \`${REFUSED_UPLOADS}\`.` }),
}).meta({ id: 'Dismissal', example: { trouble: REFUSED_UPLOADS } });

export const dismissedSchema = z.object({ dismissed: z.int() }).meta({ id: 'Dismissed' });

export const photographerSchema = z
  .object({ id: z.int(), username: z.string() })
  .meta({ id: 'Photographer' });

export type SummaryView = z.infer<typeof summarySchema>;
export type ProblemView = z.infer<typeof summaryProblemSchema>;
export type PhotographerView = z.infer<typeof photographerSchema>;
