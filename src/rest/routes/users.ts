import { pageSchema } from '../../common/paging';
import { idParameter } from '../../common/inputs';
import {
  createdUserSchema,
  newUserSchema,
  userChangesSchema,
  userSchema,
} from '../../domain/users/schemas';
import { listOperation, operation } from '../operation';

export const userOperations = [
  listOperation({
    name: 'users',
    method: 'get',
    path: '/api/users',
    summary: 'List users',
    description: 'Admins see everyone; others see themselves.',
    query: pageSchema,
    answer: userSchema,
    handle: ({ app, actor, query }) => app.queries.users.list(actor, query),
  }),
  operation({
    name: 'createUser',
    method: 'post',
    path: '/api/users',
    summary: 'Create a user',
    status: 201,
    body: newUserSchema,
    answer: createdUserSchema,
    handle: ({ app, actor, body }) => app.commands.users.create(actor, body),
  }),
  operation({
    name: 'user',
    method: 'get',
    path: '/api/users/{id}',
    summary: 'Get a user',
    id: idParameter,
    answer: userSchema,
    handle: ({ app, actor, id }) => app.queries.users.get(actor, id),
  }),
  operation({
    name: 'updateUser',
    method: 'put',
    path: '/api/users/{id}',
    summary: 'Update a user, or reset a password',
    description:
      'Changes only the keys given. Users may change their own passwords and default bundle.',
    id: idParameter,
    body: userChangesSchema,
    answer: userSchema,
    handle: ({ app, actor, id, body }) => app.commands.users.update(actor, id, body),
  }),
  operation({
    name: 'deleteUser',
    method: 'delete',
    path: '/api/users/{id}',
    summary: 'Delete a user',
    description: 'Their bundles pass to the admin who deletes them.',
    id: idParameter,
    handle: ({ app, actor, id }) => app.commands.users.delete(actor, id),
  }),
];
