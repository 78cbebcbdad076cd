import { access, constants } from 'node:fs/promises';
import { messageOf } from '../common/errors';
import { pause } from '../common/time';
import type { JobWorkflows } from '../temporal/job-workflows';
import type { Core } from './wiring';

export interface HealthReport {
  status: 'ok' | 'unavailable';
  checks: Record<string, 'ok' | 'failed'>;
}

const PATIENCE_MS = 3000;
/** For a check that does not decide the answer, and so must not make it late. */
const SHORT_PATIENCE_MS = 500;

/** Says whether an upload would be processed now. Anyone may ask, so reasons go to the log only. */
export class Health {
  #underWay: Promise<HealthReport> | undefined;

  constructor(
    private readonly core: Core,
    private readonly workflows: Pick<JobWorkflows, 'requireWorker'>,
  ) {}

  report(): Promise<HealthReport> {
    return (this.#underWay ??= this.#checkAll().finally(() => (this.#underWay = undefined)));
  }

  async #checkAll(): Promise<HealthReport> {
    const { stores, readModels, settings, staging } = this.core;
    // Pictures flow without the read models, so a load balancer must not turn them away in a rebuild.
    const movesPictures = settings.ROLES.some((role) => role === 'ftp' || role === 'worker');
    const [event_store, read_models, workers, data_folder] = await Promise.all([
      this.#check('event_store', stores.events.head()),
      this.#check(
        'read_models',
        readModels.caughtUp(),
        movesPictures ? SHORT_PATIENCE_MS : PATIENCE_MS,
      ),
      this.#check('workers', this.workflows.requireWorker()),
      this.#check(
        'data_folder',
        Promise.all([access(settings.DATA_DIR, constants.W_OK), staging.disk.requireReserve()]),
      ),
    ]);
    const checks = { event_store, read_models, workers, data_folder };
    const needed = [event_store, workers, data_folder, ...(movesPictures ? [] : [read_models])];
    return { status: needed.includes('failed') ? 'unavailable' : 'ok', checks };
  }

  async #check(
    name: string,
    probe: Promise<unknown>,
    patienceMs = PATIENCE_MS,
  ): Promise<'ok' | 'failed'> {
    const answered = new AbortController();
    const fault = await Promise.race([
      probe.then(() => undefined, messageOf),
      pause(patienceMs, answered.signal).then(() => 'No answer in time'),
    ]);
    answered.abort();
    if (fault === undefined) return 'ok';
    this.core.log.warn({ check: name, fault }, 'A health check failed');
    return 'failed';
  }
}
