import { z } from 'zod';
import { jobEventSchema, jobFilterSchema, jobSchema, retrySchema } from '../../domain/jobs/schemas';
import { thumbnailQuerySchema } from '../../files/thumbnails/thumbnails';
import { listOperation, operation, fileOperation } from '../operation';

export const jobOperations = [
  listOperation({
    name: 'jobs',
    method: 'get',
    path: '/api/jobs',
    summary: 'List jobs, newest first',
    query: jobFilterSchema,
    answer: jobSchema,
    handle: ({ app, actor, query }) => app.queries.jobs.list(actor, query),
  }),
  operation({
    name: 'job',
    method: 'get',
    path: '/api/jobs/{id}',
    summary: 'Get a job and its distributions',
    id: z.string(),
    answer: jobSchema,
    handle: ({ app, actor, id }) => app.queries.jobs.get(actor, id),
  }),
  operation({
    name: 'retryJob',
    method: 'post',
    path: '/api/jobs/{id}/retry',
    summary: 'Retry a job',
    description:
      "Routes it again under today's rules and credentials, and sends it wherever it has not arrived.",
    status: 202,
    id: z.string(),
    body: retrySchema,
    bodyIsOptional: true,
    answer: jobSchema,
    handle: ({ app, actor, id, body }) => app.commands.jobs.retry(actor, id, body),
  }),
  operation({
    name: 'cancelJob',
    method: 'post',
    path: '/api/jobs/{id}/cancel',
    summary: 'Stop what has not been sent',
    id: z.string(),
    answer: jobSchema,
    handle: ({ app, actor, id }) => app.commands.jobs.cancel(actor, id),
  }),
  operation({
    name: 'jobEvents',
    method: 'get',
    path: '/api/jobs/{id}/events',
    summary: "A job's history",
    description:
      "Oldest first, with the rule that chose each destination and each field's before and after.",
    id: z.string(),
    answer: z.array(jobEventSchema),
    handle: ({ app, actor, id }) => app.queries.jobDetails.history(actor, id),
  }),
  fileOperation('image/jpeg', {
    name: 'jobOriginal',
    method: 'get',
    path: '/api/jobs/{id}/original',
    summary: 'Download the picture as it was uploaded',
    id: z.string(),
    handle: ({ app, actor, id }) => app.queries.jobDetails.original(actor, id),
  }),
  fileOperation('image/jpeg', {
    name: 'jobThumbnail',
    method: 'get',
    path: '/api/jobs/{id}/thumbnail',
    summary: 'A small, upright JPEG of the picture',
    id: z.string(),
    query: thumbnailQuerySchema,
    handle: ({ app, actor, id, query }) => app.queries.jobDetails.thumbnail(actor, id, query),
  }),
];
