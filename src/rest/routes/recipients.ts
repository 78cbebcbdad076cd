import { healthSchema } from '../../application/destinations/health';
import { idParameter } from '../../common/inputs';
import { pageSchema } from '../../common/paging';
import { destinationRetrySchema, testResultSchema } from '../../domain/destinations/schemas';
import {
  newRecipientSchema,
  recipientChangesSchema,
  recipientSchema,
} from '../../domain/recipients/schemas';
import { listOperation, operation } from '../operation';

export const recipientOperations = [
  listOperation({
    name: 'recipients',
    method: 'get',
    path: '/api/recipients',
    summary: 'List recipients',
    query: pageSchema,
    answer: recipientSchema,
    handle: ({ app, actor, query }) => app.queries.recipients.list(actor, query),
  }),
  operation({
    name: 'createRecipient',
    method: 'post',
    path: '/api/recipients',
    summary: 'Create a recipient',
    description: 'An agency or client with its login, for any number of destinations.',
    status: 201,
    body: newRecipientSchema,
    answer: recipientSchema,
    handle: ({ app, actor, body }) => app.commands.recipients.create(actor, body),
  }),
  operation({
    name: 'recipient',
    method: 'get',
    path: '/api/recipients/{id}',
    summary: 'Get a recipient',
    id: idParameter,
    answer: recipientSchema,
    handle: ({ app, actor, id }) => app.queries.recipients.get(actor, id),
  }),
  operation({
    name: 'updateRecipient',
    method: 'put',
    path: '/api/recipients/{id}',
    summary: 'Update a recipient',
    description: 'Changes only the keys given, for all of its destinations.',
    id: idParameter,
    body: recipientChangesSchema,
    answer: recipientSchema,
    handle: ({ app, actor, id, body }) => app.commands.recipients.update(actor, id, body),
  }),
  operation({
    name: 'deleteRecipient',
    method: 'delete',
    path: '/api/recipients/{id}',
    summary: 'Delete a recipient',
    description: 'Gives 409 while a destination uses it.',
    id: idParameter,
    handle: ({ app, actor, id }) => app.commands.recipients.delete(actor, id),
  }),
  operation({
    name: 'testRecipient',
    method: 'post',
    path: '/api/recipients/{id}/test',
    summary: 'Test a recipient',
    description: 'Connects and logs in. The message names the step that failed.',
    id: idParameter,
    answer: testResultSchema,
    handle: ({ app, actor, id }) => app.commands.recipients.test(actor, id),
  }),
  operation({
    name: 'retryRecipient',
    method: 'post',
    path: '/api/recipients/{id}/retry',
    summary: 'Retry a recipient',
    description: 'Sends all that failed at its destinations again, and wakes what is waiting.',
    status: 202,
    id: idParameter,
    answer: destinationRetrySchema,
    handle: ({ app, actor, id }) => app.commands.recipients.retry(actor, id),
  }),
  operation({
    name: 'recipientHealth',
    method: 'get',
    path: '/api/recipients/{id}/health',
    summary: "A recipient's backlog, last error and last hour",
    id: idParameter,
    answer: healthSchema,
    handle: ({ app, actor, id }) => app.queries.recipients.health(actor, id),
  }),
];
