import { isGrpcServiceError, type Client } from '@temporalio/client';
import { AppError } from '../common/errors';

const CALL_TIMEOUT_MS = 10_000;

/** Rejects with `unavailable` while Temporal is down. */
export async function call<Result>(
  client: Client,
  request: () => Promise<Result>,
): Promise<Result> {
  try {
    return await client.withDeadline(Date.now() + CALL_TIMEOUT_MS, request);
  } catch (cause) {
    if (!isTemporalDown(cause)) throw cause;
    throw new AppError('unavailable', 'Temporal does not answer', { cause });
  }
}

/** gRPC's DEADLINE_EXCEEDED and UNAVAILABLE. */
const DOWN_CODES: number[] = [4, 14];

function isTemporalDown(error: unknown): boolean {
  const cause = error instanceof Error ? (error.cause ?? error) : error;
  return isGrpcServiceError(cause) && DOWN_CODES.includes(cause.code);
}
