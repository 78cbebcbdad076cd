import { z } from 'zod';
import { idParameter } from '../../common/inputs';
import {
  channelChangesSchema,
  channelSchema,
  channelTestSchema,
  newChannelSchema,
} from '../../domain/alerts/schemas';
import { operation } from '../operation';

export const alertOperations = [
  operation({
    name: 'alerts',
    method: 'get',
    path: '/api/alerts',
    summary: 'List your alert channels',
    answer: z.array(channelSchema),
    handle: ({ app, actor }) => app.alertChannels.list(actor),
  }),
  operation({
    name: 'createAlert',
    method: 'post',
    path: '/api/alerts',
    summary: 'Create an alert channel',
    status: 201,
    body: newChannelSchema,
    answer: channelSchema,
    handle: ({ app, actor, body, origin }) => app.alertChannels.create(actor, body, origin),
  }),
  operation({
    name: 'alert',
    method: 'get',
    path: '/api/alerts/{id}',
    summary: 'Get an alert channel',
    id: idParameter,
    answer: channelSchema,
    handle: ({ app, actor, id }) => app.alertChannels.get(actor, id),
  }),
  operation({
    name: 'updateAlert',
    method: 'put',
    path: '/api/alerts/{id}',
    summary: 'Update an alert channel',
    description: 'Changes only the keys given.',
    id: idParameter,
    body: channelChangesSchema,
    answer: channelSchema,
    handle: ({ app, actor, id, body, origin }) => app.alertChannels.update(actor, id, body, origin),
  }),
  operation({
    name: 'deleteAlert',
    method: 'delete',
    path: '/api/alerts/{id}',
    summary: 'Delete an alert channel',
    id: idParameter,
    handle: ({ app, actor, id }) => app.alertChannels.delete(actor, id),
  }),
  operation({
    name: 'testAlert',
    method: 'post',
    path: '/api/alerts/{id}/test',
    summary: 'Send a test on an alert channel',
    id: idParameter,
    answer: channelTestSchema,
    handle: ({ app, actor, id }) => app.alertChannels.test(actor, id),
  }),
];
