import { mkdir } from 'node:fs/promises';
import type { Logger } from 'pino';
import { messageOf, StartupError } from '../common/errors';
import { loadRootKey } from '../secrets/root-key';
import { loadCertificate } from './certificate';
import { lockDataDir } from './data-lock';
import type { Lifetime } from './lifetime';
import type { Server } from './roles';
import { hasSomeRoles, servesHttps, type Settings } from './settings';
import { openStores } from './stores';
import { openTemporalService } from './temporal-service';
import type { Timings } from './timings';

export type { Server };

/** The composition root. All that it starts stops with `lifetime`, also when the start fails half way. */
export async function startServer(
  settings: Settings,
  timings: Timings,
  log: Logger,
  lifetime: Lifetime,
): Promise<Server> {
  await claimDataDir(settings, lifetime);
  const certificate = servesHttps(settings) ? await loadCertificate(settings, log) : undefined;
  const stores = await openStores(settings, log);
  lifetime.onStop(() => stores.close());
  const hasEvents = (await stores.events.head()) !== undefined;
  const rootKey = settings.SECRET_KEY ?? (await loadRootKey(settings.DATA_DIR, hasEvents));

  // Most of our code loads while Temporal starts. A failure to load shows at the second call.
  const loadRoles = () => import('./roles.js');
  const onSpawn = (): void => void loadRoles().catch(() => undefined);
  const service = await openTemporalService(settings, log, lifetime, onSpawn);
  const { startRoles } = await loadRoles();
  return startRoles({ settings, timings, log, certificate, stores, rootKey, service }, lifetime);
}

async function claimDataDir(settings: Settings, lifetime: Lifetime): Promise<void> {
  if (hasSomeRoles(settings)) {
    await mkdir(settings.DATA_DIR, { recursive: true }).catch((cause: unknown) => {
      throw new StartupError(
        `Cannot use the data folder (IMAGEBUNDLE_DATA_DIR): ${messageOf(cause)}`,
        { cause },
      );
    });
    return;
  }
  const lock = lockDataDir(settings.DATA_DIR);
  lifetime.onStop(() => lock.release());
}
