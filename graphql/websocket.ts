import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import { CloseCode, type Context as Connection } from 'graphql-ws';
import { useServer, type Extra } from 'graphql-ws/use/ws';
import { WebSocketServer, type WebSocket } from 'ws';
import { AppError } from '../src/common/errors';
import { admit } from './admission';
import { Context } from './context';
import { publicError } from './errors';
import type { GraphqlOptions } from './options';

const MAX_OPERATIONS = 20;
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;
const TOKEN_CHECK_MS = 5000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

export interface SocketServer {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): void;
}

/** Speaks graphql-ws. It sends an update only once the one before has left, so a slow client holds back its own feed. */
export function socketServer(
  schema: GraphQLSchema,
  { app, log, maxBodyBytes }: GraphqlOptions,
): SocketServer {
  const server = new WebSocketServer({ noServer: true, maxPayload: maxBodyBytes });

  /** Closes the socket if its token is bad. While the store is down, that is unknown. */
  async function checkToken(
    socket: WebSocket,
    authorization: string | undefined,
  ): Promise<'good' | 'bad' | 'unknown'> {
    try {
      await app.authentication.actorOf(authorization);
      return 'good';
    } catch (error) {
      if (!(error instanceof AppError) || error.code !== 'unauthenticated') return 'unknown';
      socket.close(CloseCode.Forbidden, error.message);
      return 'bad';
    }
  }

  useServer(
    {
      async onConnect(connection) {
        const { socket } = connection.extra;
        const authorization = authorizationOf(connection);
        // Updates check the token themselves; this ends a connection on which nothing happens.
        const timer = setInterval(
          () => void checkToken(socket, authorization),
          TOKEN_CHECK_MS,
        ).unref();
        socket.once('close', () => clearInterval(timer));
        const verdict = await checkToken(socket, authorization);
        if (verdict === 'unknown') socket.close(TRY_AGAIN_LATER, 'The store is unavailable');
        return verdict === 'good';
      },
      async onSubscribe(connection, _id, request) {
        try {
          if (Object.keys(connection.subscriptions).length > MAX_OPERATIONS)
            throw new AppError(
              'throttled',
              `A connection may run ${MAX_OPERATIONS} operations at once`,
            );
          return await admit(schema, new Context(app, authorizationOf(connection)), request);
        } catch (error) {
          return [
            error instanceof GraphQLError
              ? error
              : new GraphQLError('Refused', { originalError: error as Error }),
          ];
        }
      },
      onNext: (_connection, _id, _request, _args, { data, errors }) => ({
        data,
        errors: errors?.map((error) => publicError(error, log)),
      }),
      onError: (_connection, _id, _request, errors) =>
        errors.map((error) => publicError(error, log)),
    },
    server,
  );

  return {
    upgrade(request, socket, head) {
      server.handleUpgrade(request, socket, head, (client) => {
        server.emit('connection', client, request);
        // graphql-ws would print a client's oversized message as our own failure. ws has closed the socket already.
        client
          .removeAllListeners('error')
          .on('error', (error) => log.debug({ err: error }, 'A WebSocket failed'));
        // Answers to a client that asks without reading would otherwise pile up.
        client.on('message', () => {
          if (client.bufferedAmount > MAX_UNSENT_BYTES) client.terminate();
        });
      });
    },
    close() {
      server.close();
      for (const client of server.clients) {
        client.close(GOING_AWAY, 'The server is stopping');
        client.terminate();
      }
    },
  };
}

/** A browser cannot set a WebSocket's headers, so the token may come in the connection's parameters. */
function authorizationOf({
  connectionParams,
  extra,
}: Connection<Record<string, unknown> | undefined, Extra>): string | undefined {
  const given = connectionParams?.authorization ?? connectionParams?.Authorization;
  return typeof given === 'string' ? given : extra.request.headers.authorization;
}
