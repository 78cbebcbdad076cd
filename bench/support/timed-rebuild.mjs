// What `imagebundle rebuild` does to the data folder in the argument, in a process that times itself.
import { openStores } from '../../dist/src/server/stores.js';
import { rebuildReadModels } from '../../dist/src/cli/maintenance/rebuild.js';

const stores = await openStores({ DATA_DIR: process.argv[2] });
const events = await rebuildReadModels(stores, { step: () => undefined, advance: () => undefined });
await stores.close();
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(
  JSON.stringify({
    events,
    seconds: process.uptime(),
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakMb: Math.round(maxRSS / 1024),
  }),
);
