// Does resizing a burst of 24-megapixel pictures for one destination delay five that take the original?
import { healthyAgency } from './support/agencies.mjs';
import { clockMs, hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { peakMemoryDuring, processesOf } from './support/processes.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage, until } from './support/stage.mjs';

const { pictures: count, rounds } = counts({ pictures: 100, rounds: 2 });

await onStage(async (stage) => {
  const take = await pressPictures(stage, { width: 6000, height: 4000 });
  const server = await startImageBundle(stage);
  const sinks = await startSinks(stage, take(1)[0]);
  const paper = await healthyAgency(stage, 'Paper');
  const resizing = { ...paper.destination, image: { long_edge: 2048, color: 'srgb' } };
  const bundles = {
    usual: await server.addBundle('Usual', sinks.destinations),
    resizing: await server.addBundle('Resizing', [...sinks.destinations, resizing]),
  };
  const camera = await server.camera();

  /** Each picture's time from its 226 to the last of the five. Ends when all are done, the resized too. */
  async function burst({ id, folder }, pictures) {
    const accepted = [];
    for (const { name, head, tail } of pictures) {
      await camera.upload(`${folder}/${name}`, [head, tail]);
      accepted.push(clockMs());
    }
    const { atOf, verify } = await sinks.arrivalOf(pictures);
    verify();
    const jobsThatAre = (status) => server.api.get(`/api/jobs?bundle_id=${id}&status=${status}`);
    const areDone = async () => (await jobsThatAre('processing')).length === 0;
    await until('the resized copies', areDone, { timeoutMs: 900_000, everyMs: 1000 });
    if ((await jobsThatAre('partial')).length > 0) throw new Error('A picture was not resized');
    return pictures.map((picture, index) => atOf(picture) - accepted[index]);
  }

  const rows = {};
  const delays = { usual: [], resizing: [] };
  for (let round = 1; round <= rounds; round++) {
    for (const [name, bundle] of Object.entries(bundles)) {
      // Opens the connections, and starts the resizer's process so that it is sampled.
      await burst(bundle, take(1));
      const start = clockMs();
      let times;
      const peak = await peakMemoryDuring(await processesOf(server), async () => {
        times = await burst(bundle, take(count));
      });
      delays[name].push(...times);
      rows[`${name} ${round}`] = {
        'median ms': Math.round(percentile(times, 0.5)),
        '95th ms': Math.round(percentile(times, 0.95)),
        'all done, s': Math.round((clockMs() - start) / 1000),
        ...peak,
      };
    }
  }
  const megabytes = Math.round(take(1)[0].tail.length / 1e6);
  console.log(`${count} pictures of ${megabytes} MB; ${hardware()}; load average ${loadAverage()}`);
  console.table(rows);
  const ratio = percentile(delays.resizing, 0.5) / percentile(delays.usual, 0.5);
  reportTarget('Delay with resizing to the usual, median', ratio, { atMost: 1.5 });
  const most = Math.max(...Object.values(rows).map(({ total }) => total));
  reportTarget('Peak memory of all processes, MB', most, { atMost: 1500 });
});
