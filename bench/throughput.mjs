// Pictures of 8 MB from 4 cameras to 5 agencies, from the first byte to the last file in place.
import { bareCopy, imageBundle, script, yardstick } from './support/contenders.mjs';
import { hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { cpuOf, peakMemoryDuring, processesOf } from './support/processes.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage } from './support/stage.mjs';

const WARM_UPS = 8;
const { pictures: count, rounds } = counts({ pictures: 100, rounds: 3 });

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const sinks = await startSinks(stage, take(1)[0], 0, { onDisk: true });
  const server = await startImageBundle(stage);
  const contenders = {
    ImageBundle: await imageBundle(server, sinks),
    yardstick: await yardstick(stage, sinks),
    'shell script': await script(stage, sinks),
    'bare copy': await bareCopy(stage, sinks),
  };

  async function rateOf(contender, pictures) {
    const start = await contender.send(pictures);
    const { at, verify } = await sinks.arrivalOf(pictures, contender);
    await contender.settled?.();
    return { rate: (pictures.length * 1000) / (at - start), verify };
  }

  for (const each of Object.values(contenders)) (await rateOf(each, take(WARM_UPS))).verify();
  const rows = [];
  const costs = [];
  // In turns, so that whatever else the machine does weighs on all alike.
  for (let round = 1; round <= rounds; round++) {
    const row = {};
    for (const [name, contender] of Object.entries(contenders)) {
      // Anew for each run, as ExifTool's processes come and go.
      const processes = await processesOf(server);
      const spenders = { ...processes, cameras: [process.pid], agencies: [sinks.pid] };
      const before = cpuOf(spenders);
      let run;
      const memory = await peakMemoryDuring(processes, async () => {
        run = await rateOf(contender, take(count));
      });
      const perPicture = Object.entries(cpuOf({ ...spenders, ...(await processesOf(server)) })).map(
        ([kind, ms]) => [kind, Math.round((ms - before[kind]) / count)],
      );
      if (name === 'ImageBundle')
        costs.push({ ...Object.fromEntries(perPicture), 'peak MB': memory.total });
      run.verify();
      row[name] = Number(run.rate.toFixed(2));
    }
    rows.push(row);
    console.log(`Round ${round} of ${rounds} is done; load average ${loadAverage()}`);
  }

  console.log(`Pictures a second, ${count} in each run; ${hardware()}`);
  console.table(rows);
  console.log('CPU in ms per picture, and the memory of ImageBundle, Temporal and ExifTool');
  console.table(costs);
  const ratioTo = (other) =>
    percentile(
      rows.map((row) => row.ImageBundle / row[other]),
      0.5,
    );
  reportTarget('Throughput to the yardstick', ratioTo('yardstick'), { atLeast: 0.7 });
  for (const other of ['shell script', 'bare copy'])
    console.log(`Throughput to the ${other}: ${ratioTo(other).toFixed(2)}`);
  const peak = Math.max(...costs.map((cost) => cost['peak MB']));
  reportTarget('Peak memory, MB', peak, { atMost: 1000 });
});
