import type { TLSConfig } from '@temporalio/client';
import type { Logger } from 'pino';
import { findTemporalBinary } from '../temporal/binary';
import { startTemporalServer } from '../temporal/server';
import type { Lifetime } from './lifetime';
import { fileOfSetting, type Settings } from './settings';

export interface TemporalService {
  connection: { address: string; tls?: TLSConfig | false; apiKey?: string };
  uiUrl: string | undefined;
  /** Which Temporal this is, for the start-up text. */
  description: string;
  /** Calls `listener` whenever the embedded server has come back, perhaps without its workflows. */
  onRestart(listener: () => void): void;
}

/** The service that the settings name, or else the embedded server, started. */
export async function openTemporalService(
  settings: Settings,
  log: Logger,
  lifetime: Lifetime,
  onSpawn: () => void,
): Promise<TemporalService> {
  const { TEMPORAL_ADDRESS: address } = settings;
  return address ? external(address, settings) : embedded(settings, log, lifetime, onSpawn);
}

function external(address: string, settings: Settings): TemporalService {
  const apiKey = settings.TEMPORAL_API_KEY;
  const [serverRootCACertificate, crt, key] = (
    ['TEMPORAL_TLS_CA', 'TEMPORAL_TLS_CERT', 'TEMPORAL_TLS_KEY'] as const
  ).map((name) => fileOfSetting(name, settings[name]));
  const usesTls = settings.TEMPORAL_TLS ?? (apiKey ?? serverRootCACertificate ?? crt) !== undefined;
  const tls = usesTls && { serverRootCACertificate, clientCertPair: crt && key && { crt, key } };
  return {
    connection: { address, tls, apiKey },
    uiUrl: settings.TEMPORAL_UI_URL,
    description: `the service at ${address}, namespace ${settings.TEMPORAL_NAMESPACE}`,
    onRestart: () => undefined,
  };
}

async function embedded(
  settings: Settings,
  log: Logger,
  lifetime: Lifetime,
  onSpawn: () => void,
): Promise<TemporalService> {
  const binary = await findTemporalBinary({
    configured: settings.TEMPORAL_BINARY,
    env: { ...process.env, IMAGEBUNDLE_TEMPORAL_DOWNLOAD_URL: settings.TEMPORAL_DOWNLOAD_URL },
    onProgress: (message) => log.info(message),
  });
  const listeners: (() => void)[] = [];
  const server = await startTemporalServer({
    binary,
    dataDir: settings.DATA_DIR,
    port: settings.TEMPORAL_PORT,
    uiPort: settings.TEMPORAL_UI_PORT,
    retentionDays: settings.TEMPORAL_RETENTION_DAYS,
    log,
    onSpawn,
    onRestart: () => listeners.forEach((listener) => listener()),
  });
  lifetime.onStop(() => server.stop());
  return {
    connection: { address: server.address },
    uiUrl: settings.TEMPORAL_UI_URL ?? server.uiUrl,
    description: `embedded, version ${binary.version} (${binary.source}: ${binary.path})`,
    onRestart: (listener) => listeners.push(listener),
  };
}
