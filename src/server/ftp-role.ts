import type { Application } from '../application/application';
import { DAY_MS } from '../common/time';
import { createFtpsContext } from '../ingest/ftp-srv/tls';
import { pruneHomes } from '../ingest/prune-homes';
import { startFtpServer } from '../ingest/server';
import { loadCertificate, type Certificate } from './certificate';
import type { Lifetime } from './lifetime';
import { PeriodicTask, pruningInterval } from './periodic-task';
import type { Core } from './wiring';

export async function startFtpRole(
  { settings, log, staging, keptFiles }: Core,
  app: Application,
  httpsCertificate: Certificate | undefined,
  lifetime: Lifetime,
): Promise<void> {
  const secureContext = Promise.resolve(httpsCertificate ?? loadCertificate(settings, log)).then(
    (certificate) => createFtpsContext(certificate, settings.FTP_OLD_CIPHERS),
  );
  // Making a key takes a moment, which only the first AUTH TLS need wait for.
  if (settings.TLS_CERT || settings.FTP_REQUIRE_TLS) await secureContext;
  const loaded = secureContext.catch((error: unknown) => log.error({ err: error }, 'FTPS is off'));
  lifetime.onStop(() => loaded);

  const ftp = await startFtpServer({
    host: settings.HOST,
    port: settings.FTP_PORT,
    passivePorts: settings.FTP_PASV_PORTS,
    publicHost: settings.FTP_PUBLIC_HOST,
    localNetworks: settings.FTP_LOCAL_NETWORKS,
    timeouts: { idle: settings.FTP_IDLE_MINUTES * 60_000 },
    keepsOtherFiles: settings.OTHER_FILES_DAYS > 0,
    secureContext,
    requireTls: settings.FTP_REQUIRE_TLS,
    dataDir: settings.DATA_DIR,
    staging,
    maxSessions: settings.MAX_FTP_SESSIONS,
    maxSessionsPerAddress: settings.MAX_FTP_SESSIONS_PER_ADDRESS,
    maxLineBytes: settings.MAX_FTP_LINE_BYTES,
    services: app.intake,
    log,
  });
  lifetime.onStop(() => ftp.close());

  const retention = {
    allMs: (settings.RETENTION_DAYS ?? Infinity) * DAY_MS,
    unsentMs: (settings.UNSENT_RETENTION_DAYS ?? Infinity) * DAY_MS,
  };
  const otherFilesMs = settings.OTHER_FILES_DAYS * DAY_MS;
  const pruning = new PeriodicTask(
    'Removing old uploaded files',
    pruningInterval(retention.allMs, retention.unsentMs, otherFilesMs || Infinity),
    async (signal) => {
      await keptFiles.removeOlderThan(Date.now() - otherFilesMs, signal);
      await pruneHomes(settings.DATA_DIR, Date.now(), retention, signal);
    },
    log,
  );
  lifetime.run((signal) => pruning.run(signal));
}
