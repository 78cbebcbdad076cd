import { z } from 'zod';
import {
  dismissalSchema,
  dismissedSchema,
  photographerSchema,
  summaryFilterSchema,
  summarySchema,
} from '../../domain/summary/schemas';
import { operation } from '../operation';

export const summaryOperations = [
  operation({
    name: 'summary',
    method: 'get',
    path: '/api/summary',
    summary: 'Whether all is well, and if not why',
    query: summaryFilterSchema,
    answer: summarySchema,
    handle: ({ app, actor, query }) => app.queries.summary.get(actor, query),
  }),
  operation({
    name: 'dismiss',
    method: 'post',
    path: '/api/summary/dismiss',
    summary: 'Take a problem out of the summary',
    description: 'Its pictures stay as they are, and it comes back if it happens again.',
    body: dismissalSchema,
    answer: dismissedSchema,
    handle: ({ app, actor, body }) => app.commands.summary.dismiss(actor, body),
  }),
  operation({
    name: 'photographers',
    method: 'get',
    path: '/api/photographers',
    summary: 'The people of your bundles, to filter jobs by',
    answer: z.array(photographerSchema),
    handle: ({ app, actor }) => app.queries.users.photographers(actor),
  }),
];
