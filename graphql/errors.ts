import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { AppError, invalid } from '../src/common/errors';
import { camelCase } from './names';

/** An error as a client may see it: REST's `code` and `errors`, and nothing of the server's insides. */
export function publicError(thrown: unknown, log: Logger): GraphQLFormattedError {
  const { locations, path } =
    thrown instanceof GraphQLError ? thrown : { locations: undefined, path: undefined };
  const cause = rootCauseOf(thrown);
  if (cause instanceof AppError) {
    if (cause.code === 'unavailable') log.error({ err: cause, path }, 'GraphQL request failed');
    // Only the first step of a path is a GraphQL name; the rest lies inside a JSON value.
    const errors = cause.issues.map((issue) => ({
      ...issue,
      path: issue.path.replace(/^\w+/, camelCase),
    }));
    const details = Object.fromEntries(
      Object.entries(cause.details).map(([key, value]) => [camelCase(key), value]),
    );
    return errors.length > 0
      ? {
          message: invalid(errors).message,
          locations,
          path,
          extensions: { code: cause.code, errors },
        }
      : { message: cause.message, locations, path, extensions: { code: cause.code, ...details } };
  }
  // Without a path nothing has run, so the fault is the request's.
  if (cause instanceof GraphQLError && !path)
    return { message: withoutValues(cause.message), locations, extensions: { code: 'malformed' } };
  log.error({ err: cause, path }, 'GraphQL request failed');
  return {
    message: "The server failed unexpectedly; the server's log has the cause",
    locations,
    path,
    extensions: { code: 'internal' },
  };
}

/** The library quotes a value that does not fit, and it may be a password. */
export function withoutValues(message: string): string {
  return message.replace(
    /(?<=cannot represent [^:]*): .*|(?<=Syntax Error: .*String) ".*|, found [^n].*/s,
    '.',
  );
}

function rootCauseOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError
    ? rootCauseOf(error.originalError)
    : error;
}
