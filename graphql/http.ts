import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express, { Router, type ErrorRequestHandler } from 'express';
import { getOperationAST, OperationTypeNode, type GraphQLSchema } from 'graphql';
import { Throttled } from '../src/application/users/throttle';
import { AppError } from '../src/common/errors';
import { parseLenientJson, textOfBody } from '../src/rest/json-body';
import { fromExpress } from '../src/rest/problems';
import { visitorOf } from '../src/rest/visitor';
import { admit } from './admission';
import { Context } from './context';
import { publicError } from './errors';
import type { GraphqlOptions } from './options';

/** Of a request that is refused before it runs; 400 unless listed. */
const STATUS: Record<string, number> = {
  unauthenticated: 401,
  too_large: 413,
  internal: 500,
  unavailable: 503,
};

/** A field's error leaves the status at 200, except that proxies and clients must see when to back off. */
const askToWait: ApolloServerPlugin = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse({ errors = [], response: { http } }) {
        for (const { originalError: error } of errors) {
          if (error instanceof Throttled) {
            http.status = 429;
            http.headers.set('retry-after', String(error.retryAfterSeconds));
          } else if (error instanceof AppError && error.code === 'unavailable') {
            http.status = 503;
            http.headers.set('retry-after', '5');
          }
        }
        return Promise.resolve();
      },
    }),
};

/** Answers a POST. Apollo holds no timer or socket here, so there is nothing to stop. */
export async function httpHandler(
  schema: GraphQLSchema,
  { app, log, maxBodyBytes }: GraphqlOptions,
): Promise<Router> {
  const apollo = new ApolloServer({
    schema,
    logger: log,
    // For signed-in users: `admit` lets a stranger do nothing but log in.
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // `visitorOf` ignores the cookie of a forged request; and `curl -d` labels JSON as a form.
    csrfPrevention: false,
    formatError: (_formatted, error) => publicError(error, log),
    plugins: [
      askToWait,
      // Whatever APOLLO_* variables say, nothing is sent to or loaded from Apollo's hosts.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginCacheControlDisabled(),
    ],
  });
  await apollo.start();

  const refuse: ErrorRequestHandler = (thrown: unknown, _request, response, _next) => {
    const error = publicError(fromExpress(thrown) ?? thrown, log);
    const status = STATUS[String(error.extensions?.code)] ?? 400;
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (status === 503) response.set('Retry-After', '5');
    response.status(status).json({ errors: [error] });
  };

  return Router()
    .use(
      express.raw({ type: () => true, limit: maxBodyBytes }),
      async (request, response, next) => {
        response.set('Cache-Control', 'no-store');
        const body = parseLenientJson(textOfBody(request));
        const visitor = visitorOf(request, response, '/graphql');
        const context = new Context(app, visitor.authorization, visitor);
        const { document, operationName } = await admit(schema, context, body);
        if (getOperationAST(document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION)
          throw new AppError(
            'malformed',
            'A subscription needs a WebSocket that speaks graphql-ws',
          );
        request.body = body;
        await expressMiddleware(apollo, { context: () => Promise.resolve(context) })(
          request,
          response,
          next,
        );
      },
    )
    .use(refuse);
}
