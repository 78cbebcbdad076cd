import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { Router } from 'express';
import { AppError } from '../src/common/errors';
import type { Endpoint } from './endpoint';
import type { GraphqlOptions } from './options';
import { pageRouter } from './page';

export interface Graphql {
  router: Router;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void>;
  close(): Promise<void>;
}

/** `/graphql`. Its libraries load at the first request, so that they cost the start nothing. */
export function mountGraphql(options: GraphqlOptions): Graphql {
  let opening: Promise<Endpoint> | undefined;
  const endpoint = (): Promise<Endpoint> =>
    (opening ??= import('./endpoint.js').then(({ openEndpoint }) => openEndpoint(options)));
  return {
    router: Router()
      .use(pageRouter())
      .post('/graphql', async (request, response, next) =>
        (await endpoint()).http(request, response, next),
      )
      .all('/graphql', (request, response) => {
        response.set('Allow', 'GET, POST');
        throw new AppError(
          'wrong_method',
          `/graphql takes operations by POST, not ${request.method}`,
        );
      }),
    async upgrade(request, socket, head) {
      (await endpoint()).sockets.upgrade(request, socket, head);
    },
    async close() {
      (await opening)?.sockets.close();
    },
  };
}
