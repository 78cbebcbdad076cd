// What 1,000 embargoed pictures cost, also after kill -9 and the loss of Temporal's file. Fails if one goes early.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { watchedAgency } from './support/agencies.mjs';
import { cpuDuring, hardware, loadAverage } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pictureSource } from './support/pictures.mjs';
import { memoryOf, processesOf } from './support/processes.mjs';
import { startImageBundle } from './support/server.mjs';
import { onStage, until } from './support/stage.mjs';

const SETTLE_MS = 10_000;
const CPU_WINDOW_MS = 20_000;
const PATIENCE = { timeoutMs: 900_000, everyMs: 1000 };

const { pictures: count, notice } = counts({ pictures: 1000, notice: 90 });
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();

await onStage(async (stage) => {
  const server = await startImageBundle(stage);
  const agency = await watchedAgency(stage, 'Paper');
  const bundle = await server.addBundle('Embargoed', [
    { ...agency.destination, not_before: inSeconds(86_400) },
  ]);

  const rows = {};
  async function measure(state, workflows) {
    const { workflow } = await server.temporal();
    const running = "WorkflowType='processPicture' AND ExecutionStatus='Running'";
    await until(
      'the workflows',
      async () => (await workflow.count(running)).count === workflows,
      PATIENCE,
    );
    await pause(SETTLE_MS);
    const cpu = await cpuDuring(await server.pids(), () => pause(CPU_WINDOW_MS));
    rows[state] = {
      'server, % of a core': Number((cpu.server * 100).toFixed(1)),
      'Temporal, % of a core': Number((cpu.temporal * 100).toFixed(1)),
      MB: memoryOf(await processesOf(server)).total,
      connections: agency.calls.length,
    };
  }

  await measure('none waiting', 0);
  const [camera, nextPicture] = [await server.camera(), pictureSource()];
  for (let sent = 0; sent < count; sent++) {
    const { name, bytes } = await nextPicture();
    await camera.upload(`${bundle.folder}/${name}`, bytes);
  }
  await measure(`${count} waiting`, count);
  await server.stop('SIGKILL');
  await server.startAgain();
  await measure('after kill -9', count);
  await server.stop();
  rmSync(join(server.settings.DATA_DIR, 'temporal'), { recursive: true });
  await server.startAgain();
  await measure("without Temporal's file", count);

  const end = inSeconds(notice);
  await server.api.put(`/api/destinations/${bundle.destinationIds[0]}`, { not_before: end });
  const arrived = () => readdirSync(agency.folder).filter((name) => name.endsWith('.jpg')).length;
  await until('the deliveries', () => arrived() >= count, PATIENCE);
  const secondsTo = (time) => ((time - Date.parse(end)) / 1000).toFixed(1);
  console.log(`${hardware()}; load average ${loadAverage()}`);
  console.table(rows);
  console.log(
    `After the embargo's end: the first connection at ${secondsTo(agency.calls[0])} s, and all ${arrived()} pictures at ${secondsTo(Date.now())} s`,
  );
  if (agency.calls[0] < Date.parse(end)) throw new Error('The agency was called before the end');
});
