import { z } from 'zod';
import { closedObject } from '../../common/schema';
import { distributionSchema } from '../jobs/schemas';
import { JOB_STATUSES } from '../jobs/status';

export const withdrawSchema = closedObject({
  reason: z
    .string()
    .trim()
    .max(1000)
    .nullable()
    .optional()
    .meta({ description: 'For the history.' }),
}).meta({ id: 'Withdraw', example: { reason: 'Wrong athlete' } });

const unconfirmed = z.boolean().optional().meta({
  description: 'Set if the transfer went unanswered or was cut, so that it may or may not have it.',
});

export const holderSchema = z
  .object({
    destination_id: z.int(),
    destination_name: z.string(),
    remote_path: z.string().nullable(),
    delivered_at: z.iso.datetime(),
    unconfirmed,
  })
  .meta({ id: 'Holder' });

export const withdrawalResultSchema = z
  .object({
    has_it: z
      .array(holderSchema)
      .meta({ description: 'Each file of this image that a destination got, under any name.' }),
  })
  .meta({ id: 'WithdrawalResult' });

export const withdrawalSchema = z
  .object({ at: z.iso.datetime(), username: z.string(), reason: z.string().nullable() })
  .meta({ id: 'Withdrawal' });

export const pictureUploadSchema = z
  .object({
    job_id: z.string(),
    version: z
      .int()
      .meta({ description: 'Counts from 1. Jobs with the same bytes and edits share one.' }),
    uploader: z.string(),
    edited_by: z.string().nullable(),
    created_at: z.iso.datetime(),
    status: z.enum(JOB_STATUSES),
    caption: z.string().nullable(),
  })
  .meta({ id: 'PictureUpload' });

export const arrivedCopySchema = z
  .object({
    job_id: z.string(),
    version: z.int(),
    is_current: z.boolean(),
    remote_path: z.string().nullable(),
    delivered_at: z.iso.datetime(),
    unconfirmed,
  })
  .meta({ id: 'ArrivedCopy' });

export const NOT_CHOSEN = [
  'not_routed',
  'no_rule',
  'near_miss',
  'not_matched',
  'rules_changed',
] as const;

export const pictureDestinationSchema = z
  .object({
    destination_id: z.int(),
    destination_name: z.string(),
    deleted: z.boolean(),
    enabled: z.boolean(),
    has: arrivedCopySchema
      .nullable()
      .meta({ description: 'The last file of this picture that it got.' }),
    delivery: distributionSchema
      .nullable()
      .meta({ description: "The current job's, if it has one here." }),
    not_chosen: z.enum(NOT_CHOSEN).nullable().meta({
      description:
        "Why there is no `delivery`: the job has not been routed; no rule names this destination; the picture missed its `filters` only by case or accents, or altogether; or today's rules would choose it.",
    }),
    filters: z
      .array(z.string())
      .meta({ description: 'With `not_chosen`: the filters that name it, in words.' }),
  })
  .meta({ id: 'PictureDestination' });

export const pictureSchema = z
  .object({
    picture_id: z.string(),
    current_job_id: z.string(),
    withdrawal: withdrawalSchema.nullable(),
    uploads: z.array(pictureUploadSchema).meta({ description: 'Its jobs, oldest first.' }),
    destinations: z
      .array(pictureDestinationSchema)
      .meta({ description: 'Every destination of its bundle, and deleted ones that got it.' }),
    has_it: withdrawalResultSchema.shape.has_it,
  })
  .meta({ id: 'Picture' });

export type PictureView = z.infer<typeof pictureSchema>;
export type PictureDestinationView = z.infer<typeof pictureDestinationSchema>;
export type HolderView = z.infer<typeof holderSchema>;
export type WithdrawalResult = z.infer<typeof withdrawalResultSchema>;
