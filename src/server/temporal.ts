import { Client, Connection } from '@temporalio/client';
import type { Logger } from 'pino';
import type { AlertRunner } from '../application/ports';
import { alertWorkflows } from '../temporal/alerts';
import { JobWorkflows } from '../temporal/job-workflows';
import { keepClosedWorkflows } from '../temporal/retention';
import type { Lifetime } from './lifetime';
import type { Settings } from './settings';
import type { TemporalService } from './temporal-service';

export interface Temporal extends TemporalService {
  namespace: string;
  workflows: JobWorkflows;
  alerts: AlertRunner;
}

export function connectToTemporal(
  service: TemporalService,
  settings: Settings,
  log: Logger,
  lifetime: Lifetime,
): Temporal {
  const { TEMPORAL_NAMESPACE: namespace } = settings;
  const connection = Connection.lazy({
    ...service.connection,
    metadata: { 'temporal-namespace': namespace },
    channelArgs: { 'grpc.enable_http_proxy': 0, 'grpc.max_reconnect_backoff_ms': 2000 },
  });
  lifetime.onStop(() => connection.close());
  const { TEMPORAL_RETENTION_DAYS: days } = settings;
  // A service may be shared, so it is changed only when asked. Pictures flow whether or not it agrees.
  if (settings.TEMPORAL_ADDRESS && days !== undefined)
    void keepClosedWorkflows(connection, namespace, days).catch((error: unknown) =>
      log.warn(
        { err: error },
        'Temporal did not take IMAGEBUNDLE_TEMPORAL_RETENTION_DAYS; the next start tries again',
      ),
    );
  const client = new Client({ connection, namespace });
  const workflows = new JobWorkflows(client, service.uiUrl, log);
  return { ...service, namespace, workflows, alerts: alertWorkflows(client) };
}
