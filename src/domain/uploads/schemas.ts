import { z } from 'zod';
import { pageSchema } from '../../common/paging';
import { flagParameter, idParameter } from '../../common/inputs';
import { jobFilterSchema } from '../jobs/schemas';
import { closedObject } from '../../common/schema';
import { REFUSAL_CAUSES } from './refusals';

const status = z.enum(['accepted', 'ignored', 'refused']);

export const uploadFilterSchema = closedObject({
  status: status.optional(),
  bundle_id: idParameter.optional(),
  user_id: idParameter.optional(),
  unresolved: flagParameter.optional().meta({
    description:
      "True gives the summary's refusals: those of the last day that were neither made good nor dismissed.",
  }),
  since: jobFilterSchema.shape.since,
  ...pageSchema.shape,
});

export const uploadSchema = z
  .object({
    id: z.string(),
    status,
    reason: z.string().nullable().meta({ description: 'Why it made no job.' }),
    cause: z
      .enum(REFUSAL_CAUSES)
      .nullable()
      .meta({ description: 'For a refusal, a stable code. More may be added.' }),
    filename: z.string().nullable().meta({ description: 'Null for a refused login or command.' }),
    path: z.string().nullable().meta({ description: 'Where the client put it.' }),
    size: z.int().meta({ description: 'The bytes that arrived.' }),
    user_id: z.int(),
    uploader: z
      .string()
      .nullable()
      .meta({ description: "The user's name; null once they are deleted." }),
    bundle_id: z.int().nullable(),
    job_id: z.string().nullable(),
    has_file: z
      .boolean()
      .meta({ description: 'It made no job, and can be downloaded at `/api/uploads/{id}/file`.' }),
    created_at: z.iso.datetime(),
  })
  .meta({ id: 'Upload' });

export type UploadView = z.infer<typeof uploadSchema>;
