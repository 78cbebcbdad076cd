// Does the server's memory stay level while it sends a CSV of many rows?
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { healthyAgency } from './support/agencies.mjs';
import { cpuDuring, hardware } from './support/figures.mjs';
import { growLog } from './support/job-log.mjs';
import { peakMemoryDuring } from './support/processes.mjs';
import { captionedPictures, recordSampleJobs } from './support/sample-jobs.mjs';
import { startImageBundle } from './support/server.mjs';
import { onStage, until } from './support/stage.mjs';

const AGENCIES = 5;
const { values } = parseArgs({ options: { rows: { type: 'string', default: '100000' } } });
// One sample job in 49 misses an agency.
const jobs = Math.ceil((Number(values.rows) / AGENCIES) * 1.005);

await onStage(async (stage) => {
  const agencies = [];
  for (let number = 1; number <= AGENCIES; number++)
    agencies.push(await healthyAgency(stage, `Agency ${number}`));
  const dataDir = join(stage.folder, 'data');
  const samples = await onStage((it) =>
    recordSampleJobs(it, dataDir, agencies, captionedPictures(it)),
  );
  await growLog(dataDir, samples, jobs);
  const server = await startImageBundle(stage, { DATA_DIR: dataDir });
  const pids = await server.pids();
  const isQuiet = async () => (await cpuDuring(pids, () => pause(1000))).server < 0.1;
  await until('the log to be read', isQuiet, { timeoutMs: 600_000 });
  const { access_token } = await server.api.post('/api/auth/login', server.account);

  async function download(query, stallMs = 0) {
    let rows = -1;
    const began = performance.now();
    const { total } = await peakMemoryDuring({ server: [pids.server] }, async () => {
      const headers = { authorization: `Bearer ${access_token}` };
      const { body } = await fetch(`${server.url}/api/deliveries.csv${query}`, { headers });
      await pause(stallMs);
      for await (const line of createInterface(Readable.fromWeb(body))) if (line) rows += 1;
    });
    return { rows, seconds: Math.round((performance.now() - began) / 100) / 10, 'peak MB': total };
  }
  const [small, large] = [await download('?destination_id=1'), await download('')];
  console.log(hardware());
  console.table({
    'one destination': small,
    all: large,
    'all, to a reader that stalls': await download('', 20_000),
  });
  console.log(
    `${Math.round(large.rows / small.rows)} times the rows take ${(large['peak MB'] / small['peak MB']).toFixed(2)} times the memory`,
  );
});
