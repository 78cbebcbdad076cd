// What do destinations cost while nothing is sent to them: idle ones, and paused ones with a backlog?
import { setTimeout as pause } from 'node:timers/promises';
import { healthyAgency } from './support/agencies.mjs';
import { cpuDuring, hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pictureSource } from './support/pictures.mjs';
import { memoryOf, processesOf } from './support/processes.mjs';
import { startImageBundle } from './support/server.mjs';
import { onStage, until } from './support/stage.mjs';

const PER_BUNDLE = 8;
const WARM_UPS = 5;
const SAMPLE_GAP_MS = 300;
const SETTLE_MS = 20_000;
/** Until Temporal has unloaded the queues that nobody polls. */
const QUEUES_UNLOAD_MS = 90_000;
const CPU_WINDOW_MS = 60_000;

const { idle, paused, backlog, samples } = counts({
  idle: 2000,
  paused: 200,
  backlog: 20,
  samples: 20,
});
const nextPicture = pictureSource();

async function addBundles(server, destinations, count) {
  const bundles = [];
  for (let made = 0; made < count; made += destinations.length)
    bundles.push(await server.addBundle('Match', destinations));
  return bundles;
}

/** From the start of an upload until every agency has the picture. */
async function timeOnePicture(camera, { folder }, agencies) {
  const { name, bytes } = await nextPicture();
  const arrivals = agencies.map((agency) => agency.arrivalOf(name));
  const start = performance.now();
  await Promise.all([camera.upload(`${folder}/${name}`, bytes), ...arrivals]);
  const time = performance.now() - start;
  await pause(SAMPLE_GAP_MS);
  return time;
}

async function idleDestinations(stage, agencies) {
  const destinations = agencies.map(({ destination }) => destination);
  const [none, setUp] = [await startImageBundle(stage), await startImageBundle(stage)];
  console.log(`Adding ${idle} destinations`);
  const unused = await addBundles(setUp, destinations, idle);
  // Anew, or the garbage of all those requests would count as the destinations' memory.
  await setUp.stop();
  const many = await startImageBundle(stage, { DATA_DIR: setUp.settings.DATA_DIR });
  await pause(SETTLE_MS);
  const memory = {
    none: memoryOf(await processesOf(none)),
    [idle]: memoryOf(await processesOf(many)),
  };

  const usual = await none.addBundle('Usual', destinations);
  const cameras = [await none.camera(), await many.camera()];
  const times = {
    'the only eight, in use': [],
    'eight among many, in use': [],
    'eight among many, idle until now': [],
  };
  // In turns, so that whatever else the machine does weighs on all alike.
  for (let turn = -WARM_UPS; turn < samples; turn++) {
    const targets = [
      [cameras[0], usual],
      [cameras[1], unused[0]],
      [cameras[1], unused.pop()],
    ];
    for (const [index, [camera, bundle]] of targets.entries()) {
      const time = await timeOnePicture(camera, bundle, agencies);
      if (turn >= 0) Object.values(times)[index].push(time);
    }
  }

  console.log('Resident memory in MB, by the number of idle destinations');
  console.table(memory);
  console.log(`A small picture to eight destinations: ms, of ${samples}`);
  const rowOf = (list) => ({
    median: Math.round(percentile(list, 0.5)),
    p90: Math.round(percentile(list, 0.9)),
  });
  const rows = Object.fromEntries(Object.entries(times).map(([name, list]) => [name, rowOf(list)]));
  console.table(rows);
  const [base, , cold] = Object.values(rows);
  reportTarget(`MB more with ${idle} idle destinations`, memory[idle].total - memory.none.total, {
    atMost: 100,
  });
  reportTarget('Time to eight idle ones, to the usual', cold.median / base.median, { atMost: 2 });
}

async function pausedDestinations(stage, agencies) {
  const server = await startImageBundle(stage);
  const destinations = agencies.map(({ destination }) => ({ ...destination, enabled: false }));
  const bundles = await addBundles(server, destinations, paused);
  const camera = await server.camera();
  console.log(`Queueing ${backlog} pictures for each of ${paused} paused destinations`);
  for (const { folder } of bundles) {
    for (let sent = 0; sent < backlog; sent++) {
      const { name, bytes } = await nextPicture();
      await camera.upload(`${folder}/${name}`, bytes);
    }
  }
  const isRouted = async () => (await server.api.get('/api/jobs?status=pending')).length === 0;
  await until('the routing', isRouted, { timeoutMs: 600_000, everyMs: 1000 });
  await pause(QUEUES_UNLOAD_MS);

  const pids = Object.values(await processesOf(server)).flat();
  const shares = Object.values(await cpuDuring({ ...pids }, () => pause(CPU_WINDOW_MS)));
  const percent = shares.map((share) => share * 100);
  console.log(
    `% of a core: ImageBundle ${percent[0].toFixed(1)}, Temporal ${percent[1].toFixed(1)}`,
  );
  reportTarget(
    'All processes, % of a core',
    percent.reduce((sum, each) => sum + each),
    { atMost: 5 },
  );
}

for (const part of [idleDestinations, pausedDestinations]) {
  await onStage(async (stage) => {
    const agencies = [];
    for (let number = 1; number <= PER_BUNDLE; number++)
      agencies.push(await healthyAgency(stage, `Agency ${number}`));
    await part(stage, agencies);
  });
}
console.log(`${hardware()}; load average ${loadAverage()}`);
