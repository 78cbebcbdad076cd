import { pino } from 'pino';
import { runProjector } from '../../projections/runner';
import { readSettings } from '../../src/server/settings';
import { openStores } from '../../src/server/stores';
import { readTimings } from '../../src/server/timings';
import { createCore } from '../../src/server/wiring';

/**
 * The application's core in this process, on the embedded stores in `folder` and without Temporal.
 * Nothing follows the log until `follow` or `project` is called.
 */
export async function openCore(folder, more = {}) {
  const warnings = [];
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line).msg) });
  const settings = readSettings({ IMAGEBUNDLE_DATA_DIR: folder });
  const stores = more.stores ?? (await openStores(settings, log));
  const core = createCore({
    settings,
    timings: readTimings({}),
    log,
    stores,
    rootKey: 'k'.repeat(40),
    workflows: { urlOf: () => null, wake: async () => {} },
    ...more,
  });
  const stopping = new AbortController();
  const running = [];
  return {
    ...core,
    warnings,
    follow: () =>
      running.push(
        ...[core.feed, core.unfinished, core.reactions].map((each) => each.run(stopping.signal)),
      ),
    project: () =>
      running.push(runProjector(stores.events, stores.documents, log, stopping.signal)),
    async stop() {
      stopping.abort();
      await Promise.all(running);
      await stores.close();
    },
  };
}
