// What one picture of 8 MB to five agencies, with two rewrites, has the server do.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { percentile } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage, until } from './support/stage.mjs';

const COUNTER = fileURLToPath(new URL('./support/count-work.cjs', import.meta.url));
/** For the log's followers, which hear of events in batches. */
const SETTLE_MS = 500;
const { samples } = counts({ samples: 15 });

/** One start, and for each workflow task or delivery a poll and an answer. */
function callsIn({ events }) {
  const taken = events.filter(
    (each) => each.workflowTaskStartedEventAttributes ?? each.activityTaskStartedEventAttributes,
  );
  return 1 + 2 * taken.length;
}

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const sinks = await startSinks(stage, take(1)[0]);
  const file = join(stage.folder, 'work.json');
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(COUNTER)}`, WORK_FILE: file };
  const server = await startImageBundle(stage, {}, env);
  const { folder } = await server.addBundle('Press', sinks.destinations);
  const [camera, temporal] = [await server.camera(), await server.temporal()];
  async function totals() {
    rmSync(file, { force: true });
    process.kill((await server.pids()).server, 'SIGUSR2');
    await until('the counts', () => existsSync(file), { everyMs: 10 });
    return JSON.parse(readFileSync(file, 'utf8'));
  }

  const rows = [];
  for (const picture of take(samples + 1)) {
    const before = await totals();
    await camera.upload(`${folder}/${picture.name}`, [picture.head, picture.tail]);
    (await sinks.arrivalOf([picture])).verify();
    await pause(SETTLE_MS);
    const work = Object.entries(await totals()).map(([what, all]) => [
      what,
      all - (before[what] ?? 0),
    ]);
    const [job] = await server.api.get('/api/jobs?limit=1');
    const history = await temporal.workflow.getHandle(`job-${job.id}`).fetchHistory();
    rows.push({ ...Object.fromEntries(work), 'Temporal calls': callsIn(history) });
  }
  // The first also opens the connections.
  const figuresOf = (what) => {
    const all = rows.slice(1).map((row) => row[what]);
    return { least: Math.min(...all), median: percentile(all, 0.5), most: Math.max(...all) };
  };
  console.table(
    Object.fromEntries(
      Object.keys(rows[0])
        .sort()
        .map((what) => [what, figuresOf(what)]),
    ),
  );
});
