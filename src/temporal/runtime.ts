import { Runtime } from '@temporalio/worker';
import type { Logger } from 'pino';

/** Sends Temporal's own messages to our log. Call it once, before any connection is made. */
export function installTemporalRuntime(log: Logger): void {
  // Our activities log their own failures, with the job's id, so the SDK's warnings only repeat them.
  const quiet = (message: string, meta?: object): void => log.debug({ temporal: meta }, message);
  const loud = (message: string, meta?: object): void => log.error({ temporal: meta }, message);
  Runtime.install({
    logger: {
      log: (level, message, meta) => (level === 'ERROR' ? loud : quiet)(message, meta),
      trace: quiet,
      debug: quiet,
      info: quiet,
      warn: quiet,
      error: loud,
    },
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
    shutdownSignals: [],
    workerHeartbeatInterval: 0,
  });
}
