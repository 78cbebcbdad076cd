import { loginSchema, tokenSchema, userSchema } from '../../domain/users/schemas';
import { operation } from '../operation';

export const authOperations = [
  operation({
    name: 'login',
    method: 'post',
    path: '/api/auth/login',
    summary: 'Get an access token',
    description:
      'Paste `access_token` under **Authorize**. It lasts 30 minutes. A browser also gets a session cookie.',
    anonymous: true,
    body: loginSchema,
    acceptsForm: true,
    answer: tokenSchema,
    handle: ({ app, body, visitor }) => app.authentication.logIn(body, visitor),
  }),
  operation({
    name: 'refresh',
    method: 'post',
    path: '/api/auth/refresh',
    summary: 'Get a new access token',
    description: 'Takes the session cookie that login set, and renews the session.',
    anonymous: true,
    answer: tokenSchema,
    handle: ({ app, visitor }) => app.authentication.refresh(visitor),
  }),
  operation({
    name: 'logout',
    method: 'post',
    path: '/api/auth/logout',
    summary: 'End a session and its access tokens',
    description: 'Takes the session cookie or an access token.',
    anonymous: true,
    handle: ({ app, visitor }) => app.authentication.logOut(visitor),
  }),
  operation({
    name: 'me',
    method: 'get',
    path: '/api/auth/me',
    summary: 'The user who is logged in',
    answer: userSchema,
    handle: ({ app, actor }) => app.queries.users.get(actor, actor.id),
  }),
];
