import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { z } from 'zod';
import { AppError, messageOf, type ErrorCode } from '../common/errors';
import { isRecord } from '../common/inputs';
import { Throttled } from '../application/users/throttle';

export const PROBLEM_TYPE = 'application/problem+json';

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().meta({ description: 'Stable, for programs.' }),
    current_job_id: z
      .string()
      .optional()
      .meta({ description: 'With a 409 for a job that is replaced or withdrawn.' }),
    errors: z
      .array(
        z.object({
          path: z.string(),
          message: z.string(),
          choices: z.array(z.string()).optional(),
        }),
      )
      .optional(),
  })
  .meta({ id: 'Problem', description: 'An RFC 9457 problem document.' });

const STATUS: Record<ErrorCode, number> = {
  malformed: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  wrong_method: 405,
  conflict: 409,
  gone: 410,
  too_large: 413,
  invalid: 422,
  throttled: 429,
  unavailable: 503,
  disk_full: 507,
};

export function answerWithProblem(log: Logger): ErrorRequestHandler {
  return (thrown: unknown, request, response, next) => {
    if (response.headersSent) {
      next(thrown);
      return;
    }
    const error = thrown instanceof AppError ? thrown : fromExpress(thrown);
    const status = error ? STATUS[error.code] : 500;
    if (status >= 500)
      log.error({ err: thrown, method: request.method, path: request.path }, 'Request failed');
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (error?.retryable)
      response.set('Retry-After', String(error instanceof Throttled ? error.retryAfterSeconds : 5));
    const problem: z.infer<typeof problemSchema> = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail: error?.message ?? "The server failed unexpectedly; the server's log has the cause",
      code: error?.code ?? 'internal',
      ...error?.details,
      ...(error?.issues.length ? { errors: error.issues } : {}),
    };
    response.status(status).type(PROBLEM_TYPE).json(problem);
  };
}

/** What Express or its body reader has refused as the client's fault. */
export function fromExpress(error: unknown): AppError | undefined {
  if (!isRecord(error) || typeof error.status !== 'number' || error.status >= 500) return undefined;
  return error.status === 413
    ? new AppError('too_large', `The body is over the limit of ${String(error.limit)} bytes`)
    : new AppError('malformed', messageOf(error));
}
