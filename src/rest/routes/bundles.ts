import {
  bundleChangesSchema,
  bundleCopySchema,
  bundleFilterSchema,
  bundleSchema,
  newBundleSchema,
} from '../../domain/bundles/schemas';
import { idParameter } from '../../common/inputs';
import { listOperation, operation } from '../operation';

export const bundleOperations = [
  listOperation({
    name: 'bundles',
    method: 'get',
    path: '/api/bundles',
    summary: 'List bundles',
    query: bundleFilterSchema,
    answer: bundleSchema,
    handle: ({ app, actor, query }) => app.queries.bundles.list(actor, query),
  }),
  operation({
    name: 'createBundle',
    method: 'post',
    path: '/api/bundles',
    summary: 'Create a bundle',
    status: 201,
    body: newBundleSchema,
    answer: bundleSchema,
    handle: ({ app, actor, body }) => app.commands.bundles.create(actor, body),
  }),
  operation({
    name: 'bundle',
    method: 'get',
    path: '/api/bundles/{id}',
    summary: 'Get a bundle and its rules',
    id: idParameter,
    answer: bundleSchema,
    handle: ({ app, actor, id }) => app.queries.bundles.get(actor, id),
  }),
  operation({
    name: 'updateBundle',
    method: 'put',
    path: '/api/bundles/{id}',
    summary: 'Update a bundle or its rules',
    description:
      'Changes only the keys given. A rules document goes under `rules`, or is the whole body.',
    id: idParameter,
    body: bundleChangesSchema,
    answer: bundleSchema,
    handle: ({ app, actor, id, body }) => app.commands.bundles.update(actor, id, body),
  }),
  operation({
    name: 'copyBundle',
    method: 'post',
    path: '/api/bundles/{id}/copy',
    summary: 'Copy a bundle',
    description:
      'With its settings, people, codes and rules, and destinations of its own on the same recipients.',
    status: 201,
    id: idParameter,
    body: bundleCopySchema,
    answer: bundleSchema,
    handle: ({ app, actor, id, body, origin }) => app.commands.copies.copy(actor, id, body, origin),
  }),
  operation({
    name: 'deleteBundle',
    method: 'delete',
    path: '/api/bundles/{id}',
    summary: 'Delete a bundle',
    description: 'Deletes its destinations too, and cancels their waiting deliveries. Jobs stay.',
    id: idParameter,
    handle: ({ app, actor, id }) => app.commands.bundles.delete(actor, id),
  }),
];
