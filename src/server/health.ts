import { access, constants } from 'node:fs/promises';
import type { Core } from './wiring';
import { messageOf } from '../common/errors';
import { requireFreeSpace } from '../files/free-space';
import { pause } from '../common/time';

export interface HealthReport {
  status: 'ok' | 'unavailable';
  checks: Record<string, 'ok' | 'failed'>;
}

const PATIENCE_MS = 3000;

/** Says whether an upload would be processed now. Anyone may ask, so reasons go to the log only. */
export class Health {
  #underWay: Promise<HealthReport> | undefined;

  constructor(private readonly core: Core) {}

  report(): Promise<HealthReport> {
    return (this.#underWay ??= this.#checkAll().finally(() => (this.#underWay = undefined)));
  }

  async #checkAll(): Promise<HealthReport> {
    const { stores, readModels, workflows, settings } = this.core;
    const [event_store, read_models, workers, data_folder] = await Promise.all([
      this.#check('event_store', stores.events.head()),
      this.#check('read_models', readModels.caughtUp()),
      this.#check('workers', workflows.requireWorker()),
      this.#check(
        'data_folder',
        Promise.all([
          access(settings.DATA_DIR, constants.W_OK),
          requireFreeSpace(settings.DATA_DIR, settings.MIN_FREE_BYTES),
        ]),
      ),
    ]);
    const checks = { event_store, read_models, workers, data_folder };
    return { status: Object.values(checks).includes('failed') ? 'unavailable' : 'ok', checks };
  }

  async #check(name: string, probe: Promise<unknown>): Promise<'ok' | 'failed'> {
    const answered = new AbortController();
    const fault = await Promise.race([
      probe.then(() => undefined, messageOf),
      pause(PATIENCE_MS, answered.signal).then(() => 'No answer in time'),
    ]);
    answered.abort();
    if (fault === undefined) return 'ok';
    this.core.log.warn({ check: name, fault }, 'A health check failed');
    return 'failed';
  }
}
