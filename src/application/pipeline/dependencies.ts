import { activityInfo } from '@temporalio/activity';
import type { Logger } from 'pino';
import type { Courier } from '../../delivery/types';
import type { Endpoints } from '../destinations/endpoints';
import { AppError } from '../../common/errors';
import type { Streams } from '../log/streams';
import type { Copies } from './copies';
import type { JobLog } from '../log/job-log';
import type { Originals } from '../../files/originals';
import type { MetadataEngine } from '../../domain/fields/types';

export interface ActivityDependencies {
  jobs: JobLog;
  streams: Streams;
  originals: Originals;
  copies: Copies;
  engine: MetadataEngine;
  courier: Courier;
  endpoints: Endpoints;
  log: Logger;
}

const TRIES_FOR_SURPRISES = 3;

/** A store that is down is waited for, however long. A surprise, such as a dead ExifTool, gets a few tries. */
export function deservesAnotherTry(error: unknown): boolean {
  return error instanceof AppError ? error.retryable : activityInfo().attempt < TRIES_FOR_SURPRISES;
}

export function currentRunId(): string {
  return activityInfo().workflowExecution?.runId ?? '';
}
