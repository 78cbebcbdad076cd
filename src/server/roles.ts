import type { Logger } from 'pino';
import { runProjector } from '../../projections/runner';
import type { Application } from '../application/application';
import type { AdminPasswords } from '../application/users/commands';
import { generatePassword } from '../application/users/passwords';
import { createCourier } from '../delivery/courier';
import { Staging } from '../files/staging/staging';
import { createMetadataEngine } from '../metadata/engine';
import type { Certificate } from './certificate';
import { startFtpRole } from './ftp-role';
import { Health } from './health';
import { startHttpServer } from './http';
import type { Lifetime } from './lifetime';
import { createMetrics } from './metrics';
import { monitoringRouter } from './monitoring-routes';
import type { Settings } from './settings';
import type { Stores } from './stores';
import { connectToTemporal, type Temporal } from './temporal';
import type { TemporalService } from './temporal-service';
import type { Timings } from './timings';
import { createApplication, createCore } from './wiring';
import { startWorkerRole } from './worker-role';

export interface Server {
  app: Application;
  temporal: Temporal;
  /** Set on the very first start only. */
  newAdmin: AdminPasswords | undefined;
}

interface Footing {
  settings: Settings;
  timings: Timings;
  log: Logger;
  certificate: Certificate | undefined;
  stores: Stores;
  rootKey: string;
  service: TemporalService;
}

/** Wires the application, and starts the roles that this process has. */
export async function startRoles(
  { settings, timings, log, certificate, stores, rootKey, service }: Footing,
  lifetime: Lifetime,
): Promise<Server> {
  const { ROLES } = settings;
  if (ROLES.includes('projector'))
    lifetime.run((signal) => runProjector(stores.events, stores.documents, log, signal));

  const temporal = connectToTemporal(service, settings, log, lifetime);
  const courier = createCourier({ log });
  lifetime.onStop(() => courier.close());
  const engine = createMetadataEngine();
  lifetime.onStop(() => engine.close());
  const staging = await Staging.open(
    settings.DATA_DIR,
    settings.MAX_UPLOAD_BYTES,
    settings.MIN_FREE_BYTES,
  );
  lifetime.onStop(() => staging.close());
  const core = createCore({
    engine,
    staging,
    settings,
    timings,
    log,
    stores,
    rootKey,
    courier,
    workflows: temporal.workflows,
  });
  lifetime.onStop(() => core.resizer.close());
  staging.disk.whenLow(() => core.keptFiles.removeOldest());
  const app = createApplication(core);
  const metrics = createMetrics(core);
  lifetime.run((signal) => core.feed.run(signal));
  if (ROLES.includes('api') || ROLES.includes('worker')) {
    lifetime.run((signal) => core.unfinished.run(signal));
    lifetime.run((signal) => core.reactions.run(signal));
  }
  if (ROLES.includes('worker')) await startWorkerRole(core, temporal, lifetime);

  let markReady = (): void => undefined;
  const ready = new Promise<void>((resolve) => (markReady = resolve));
  const monitoring = monitoringRouter(
    app.authentication,
    new Health(core, temporal.workflows),
    metrics,
  );
  const http = await startHttpServer({ app, settings, log, monitoring, ready, certificate });
  lifetime.onStop(() => http.close());
  if (ROLES.includes('ftp')) await startFtpRole(core, app, certificate, lifetime);

  // Last, so that a start that fails cannot swallow passwords that are shown only once.
  const newAdmin = ROLES.includes('api') ? await createFirstAdmin(app, settings) : undefined;
  markReady();
  return { app, temporal, newAdmin };
}

async function createFirstAdmin(
  app: Application,
  settings: Settings,
): Promise<AdminPasswords | undefined> {
  const passwords = {
    password: settings.ADMIN_PASSWORD ?? generatePassword(),
    ftpPassword: settings.ADMIN_FTP_PASSWORD ?? generatePassword(),
  };
  return (await app.commands.users.createFirstAdmin(passwords)) ? passwords : undefined;
}
