// Is a server with 100,000 jobs as quick as one with 1,000? Ends with 1 if a target is missed.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { healthyAgency } from './support/agencies.mjs';
import { cpuDuring, hardware, loadAverage, percentile } from './support/figures.mjs';
import { growLog, WORDS } from './support/job-log.mjs';
import { captionedPictures, MEMBER, recordSampleJobs } from './support/sample-jobs.mjs';
import { startImageBundle } from './support/server.mjs';
import { onStage, until } from './support/stage.mjs';

const MAX_RATIO = 2;
const MIN_EVENTS_PER_SECOND = 5000;
const SMALL = 1000;
const AGENCIES = 5;
const WARM_UPS = 2;
const REBUILD = fileURLToPath(new URL('support/timed-rebuild.mjs', import.meta.url));

/** Pages hold 20 where the small log has too few matches for 100, so both sides do equal work. */
const PAGES = {
  'a page of jobs': '/api/jobs',
  'status=completed': '/api/jobs?status=completed',
  'status=partial': '/api/jobs?status=partial&limit=20',
  bundle_id: '/api/jobs?bundle_id=2',
  destination_id: '/api/jobs?destination_id=7',
  'q, common': `/api/jobs?q=${WORDS.common}`,
  'q, rare': `/api/jobs?q=${WORDS.rare}`,
  'q, absent': '/api/jobs?q=snowboard',
  'q, absent, 2 letters': '/api/jobs?q=qx',
  'q, oldest tenth only': `/api/jobs?q=${WORDS.early}`,
  'a page of uploads': '/api/uploads',
};

const { values } = parseArgs({
  options: {
    jobs: { type: 'string', default: '100000' },
    samples: { type: 'string', default: '21' },
    starts: { type: 'string', default: '5' },
    // A folder that keeps the logs for the next run.
    keep: { type: 'string' },
    // Measure only the rebuild, or only the server on the read models of an earlier run.
    only: { type: 'string' },
  },
});
const [large, samples, starts] = ['jobs', 'samples', 'starts'].map((name) => {
  if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} must be a positive integer`);
  return Number(values[name]);
});
if (large <= SMALL) throw new Error(`--jobs must be more than ${SMALL}`);
if (![undefined, 'rebuild', 'server'].includes(values.only))
  throw new Error('--only must be rebuild or server');

/** Runs `play` on a stage whose clean-ups are done as soon as it ends. */
async function briefly(stage, play) {
  const cleanUps = [];
  const cleanUp = async () => {
    while (cleanUps.length > 0) await cleanUps.pop()();
  };
  stage.defer(cleanUp);
  return play({ ...stage, defer: (each) => cleanUps.push(each) }).finally(cleanUp);
}

async function makeLogs(stage, sides, agencies, nextPicture) {
  const missing = sides.filter(({ dataDir }) => !existsSync(dataDir));
  if (missing.length === 0) return;
  const seed = join(stage.folder, 'seed');
  const jobs = await briefly(stage, (it) => recordSampleJobs(it, seed, agencies, nextPicture));
  for (const { size, dataDir } of missing) {
    console.log(`Writing a log of ${size} jobs`);
    const unfinished = `${dataDir}.unfinished`;
    await rm(unfinished, { recursive: true, force: true });
    await cp(seed, unfinished, { recursive: true });
    await growLog(unfinished, jobs, size);
    await rename(unfinished, dataDir);
  }
}

async function timeRebuilds(stage, sides) {
  const rows = {};
  for (const { size, dataDir } of sides) {
    console.log(`Rebuilding ${size} jobs`);
    const running = promisify(execFile)(process.execPath, [REBUILD, dataDir]);
    stage.defer(() => running.child.kill());
    const { events, seconds, cpuSeconds, peakMb } = JSON.parse((await running).stdout);
    rows[`${size} jobs`] = {
      events,
      'events/s': Math.round(events / seconds),
      'events/CPU s': Math.round(events / cpuSeconds),
      'peak MB': peakMb,
    };
  }
  console.table(rows);
  const rate = rows[`${large} jobs`]['events/s'];
  console.log(`Rebuild: ${rate} events/s (at least ${MIN_EVENTS_PER_SECOND})`);
  if (rate < MIN_EVENTS_PER_SECOND) process.exitCode = 1;
}

/** A started server, with a reader of its pages for the admin and one for a member. */
async function open(stage, { dataDir }, agencies) {
  const server = await startImageBundle(stage, { DATA_DIR: dataDir });
  // A log that was written by hand has no bookmarks, so the server first reads all of it.
  const isQuiet = async () =>
    (await cpuDuring(await server.pids(), () => pause(1000))).server < 0.1;
  await until('the log to be read', isQuiet, { timeoutMs: 600_000 });
  // A kept log names the ports of an earlier run.
  for (const { id, name, bundle_id } of await server.api.get('/api/destinations')) {
    const { destination } = agencies.find((agency) => agency.destination.name === name);
    if (bundle_id === 1)
      await server.api.put(`/api/destinations/${id}`, { port: destination.port });
  }
  const { access_token } = await server.api.post('/api/auth/login', MEMBER);
  const asMember = async (path) => {
    const headers = { authorization: `Bearer ${access_token}` };
    const response = await fetch(`http://127.0.0.1:${server.settings.HTTP_PORT}${path}`, {
      headers,
    });
    if (!response.ok) throw new Error(`GET ${path}: ${response.status}`);
    return response.json();
  };
  return { asAdmin: server.api.get, asMember, camera: await server.camera() };
}

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, rows: result?.length };
}

async function timeServers(stage, sides, agencies, nextPicture) {
  const table = {};
  /** In turns, so that whatever else the machine does weighs on both alike. */
  async function compare(name, contenders, measure, turns = samples, warmUps = WARM_UPS) {
    const results = contenders.map(() => []);
    for (let turn = -warmUps; turn < turns; turn++) {
      for (const index of turn % 2 ? [1, 0] : [0, 1]) {
        const result = await measure(contenders[index]);
        if (turn >= 0) results[index].push(result);
      }
    }
    const [few, many] = results.map((each) =>
      percentile(
        each.map(({ ms }) => ms),
        0.5,
      ),
    );
    table[name] = {
      [`${SMALL} jobs, ms`]: Number(few.toFixed(1)),
      [`${large} jobs, ms`]: Number(many.toFixed(1)),
      ratio: Number((many / few).toFixed(2)),
      rows: results
        .map(([{ rows }]) => rows)
        .join(' ')
        .trim(),
    };
    console.log(`  ${name}: ${few.toFixed(1)} ms, then ${many.toFixed(1)} ms`);
    if (many / few > MAX_RATIO) process.exitCode = 1;
  }

  console.log('Timing pages and uploads');
  await briefly(stage, async (it) => {
    const servers = await Promise.all(sides.map((side) => open(it, side, agencies)));
    for (const [name, path] of Object.entries(PAGES))
      await compare(name, servers, ({ asAdmin }) => timed(() => asAdmin(path)));
    await compare("a member's jobs", servers, ({ asMember }) => timed(() => asMember('/api/jobs')));
    await compare('one more upload', servers, async ({ camera }) => {
      const { name, bytes } = await nextPicture();
      const arrivals = agencies.map((agency) => agency.arrivalOf(name));
      return timed(async () => {
        await Promise.all([camera.upload(`bundle_1/${name}`, bytes), ...arrivals]);
      });
    });
  });

  console.log('Timing starts');
  const timeStart = ({ dataDir }) =>
    briefly(stage, (it) =>
      timed(async () => (await startImageBundle(it, { DATA_DIR: dataDir })).api.get('/api/jobs')),
    );
  await compare('start-up, to a first page', sides, timeStart, starts, 0);
  console.table(table);
  console.log(`Medians of ${samples}, and of ${starts} starts. Each ratio may be ${MAX_RATIO}`);
}

await onStage(async (stage) => {
  const home = resolve(values.keep ?? stage.folder);
  await mkdir(home, { recursive: true });
  const sides = [SMALL, large].map((size) => ({ size, dataDir: join(home, `jobs-${size}`) }));
  const agencies = [];
  for (let number = 1; number <= AGENCIES; number++)
    agencies.push(await healthyAgency(stage, `Agency ${number}`));
  const nextPicture = captionedPictures(stage);

  await makeLogs(stage, sides, agencies, nextPicture);
  if (values.only !== 'server') await timeRebuilds(stage, sides);
  if (values.only !== 'rebuild') await timeServers(stage, sides, agencies, nextPicture);
  console.log(`${hardware()}; load average ${loadAverage()}`);
});
