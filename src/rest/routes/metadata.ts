import { z } from 'zod';
import { idParameter } from '../../common/inputs';
import { fieldSchema, fieldViews, inspectionSchema } from '../../domain/fields/views';
import {
  previewQuerySchema,
  previewRequestSchema,
  previewSchema,
} from '../../domain/previews/schemas';
import { operation } from '../operation';

export const metadataOperations = [
  operation({
    name: 'fields',
    method: 'get',
    path: '/api/fields',
    summary: 'Every field that rules can name',
    answer: z.array(fieldSchema),
    handle: () => Promise.resolve(fieldViews()),
  }),
  operation({
    name: 'jobMetadata',
    method: 'get',
    path: '/api/jobs/{id}/metadata',
    summary: "Every tag of a job's original, with compliance findings",
    id: z.string(),
    answer: inspectionSchema,
    handle: ({ app, actor, id }) => app.queries.jobDetails.metadata(actor, id),
  }),
  operation({
    name: 'previewBundle',
    method: 'post',
    path: '/api/bundles/{id}/preview',
    summary: 'Try the rules without sending anything',
    description:
      'Says where a picture would go, why, why not, and what would change. The body is a JPEG, or JSON.',
    id: idParameter,
    query: previewQuerySchema,
    body: previewRequestSchema,
    takesPicture: true,
    answer: previewSchema,
    handle: ({ app, actor, id, query, body, picture }) =>
      picture
        ? app.queries.previews.ofPicture(actor, id, query, picture.body)
        : app.queries.previews.ofRequest(actor, id, body),
  }),
];
