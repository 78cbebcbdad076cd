import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { Socket } from 'node:net';
import express, { type Router } from 'express';
import helmet from 'helmet';
import type { Logger } from 'pino';
import { mountGraphql } from '../../graphql/mount';
import { WebSocketOnlyRequest } from '../../graphql/upgrades';
import type { Application } from '../application/application';
import { AppError, messageOf, StartupError, systemCodeOf } from '../common/errors';
import { deskRouter } from '../rest/desk';
import { docsRouter } from '../rest/docs';
import { galleryRouter } from '../rest/gallery';
import { answerWithProblem } from '../rest/problems';
import { isInRanges } from '../common/address-ranges';
import { apiRouter } from '../rest/router';
import type { Certificate } from './certificate';
import type { Settings } from './settings';

const DRAIN_MS = 3000;

export interface HttpServerOptions {
  app: Application;
  settings: Settings;
  log: Logger;
  /** Health and metrics, which a process serves whatever its roles. */
  monitoring: Router;
  /** Requests wait for this, so that an open port means a server that can be used. */
  ready: Promise<void>;
  /** With one, the port speaks HTTPS alone. */
  certificate: Certificate | undefined;
}

export async function startHttpServer({
  app,
  settings,
  log,
  monitoring,
  ready,
  certificate,
}: HttpServerOptions): Promise<{ close(): Promise<void> }> {
  const handler = express()
    .set('trust proxy', isInRanges(settings.TRUSTED_PROXIES))
    .use(
      helmet({
        contentSecurityPolicy: {
          directives: {
            upgradeInsecureRequests: null,
            fontSrc: ["'self'", 'data:'],
            styleSrc: ["'self'", "'unsafe-inline'"],
          },
        },
        strictTransportSecurity: false,
      }),
    )
    .use((_request, _response, next) => ready.then(() => next()))
    .use(monitoring);
  const servesApi = settings.ROLES.includes('api');
  const graphql = mountGraphql({ app, log, maxBodyBytes: settings.MAX_BODY_BYTES });
  if (servesApi) {
    handler
      .use(deskRouter())
      .use(galleryRouter(app.queries.galleries, log))
      .use(docsRouter())
      .use(graphql.router)
      .use(apiRouter(app, { json: settings.MAX_BODY_BYTES, file: settings.MAX_CODE_FILE_BYTES }));
  }
  handler
    .use((request) => {
      const hint = servesApi ? '/docs lists the routes' : 'this process lacks the api role';
      throw new AppError('not_found', `There is no ${request.path}; ${hint}`);
    })
    .use(answerWithProblem(log));

  const { HOST: host, HTTP_PORT: port } = settings;
  const options = servesApi ? { IncomingMessage: WebSocketOnlyRequest } : {};
  const server = certificate
    ? createSecureServer({ ...options, ...certificate }, handler)
    : createServer(options, handler);
  // closeAllConnections() misses a client that is still in its TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  if (servesApi) {
    server.on('upgrade', (request, socket, head) => {
      // From here on nothing else listens, and a client's reset would end the process.
      socket.on('error', () => socket.destroy());
      ready
        .then(() => graphql.upgrade(request, socket, head))
        .catch((error: unknown) => {
          log.error({ err: error }, 'A WebSocket could not be opened');
          socket.destroy();
        });
    });
  }
  server.listen(port, host);
  await once(server, 'listening').catch((cause: unknown) => {
    throw new StartupError(
      systemCodeOf(cause) === 'EADDRINUSE'
        ? `Port ${port} is in use; stop what listens there or set IMAGEBUNDLE_HTTP_PORT`
        : `Cannot listen on ${host}:${port} (IMAGEBUNDLE_HOST, IMAGEBUNDLE_HTTP_PORT): ${messageOf(cause)}`,
      { cause },
    );
  });
  return {
    async close() {
      const cutOff = setTimeout(() => sockets.forEach((socket) => socket.destroy()), DRAIN_MS);
      await Promise.all([once(server.close(), 'close'), graphql.close()]);
      clearTimeout(cutOff);
    },
  };
}
