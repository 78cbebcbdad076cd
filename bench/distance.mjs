// Round trips from a picture's 226 until it is in place at 5 agencies that are 200 ms away.
import { setTimeout as pause } from 'node:timers/promises';
import { clockMs, hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage } from './support/stage.mjs';

const ROUND_TRIP_MS = 200;
const PIECES = 30;
const CASES = [
  { name: 'closed, 3 s upload', isClosed: true, uploadMs: 3000, atMost: 5.5 },
  { name: 'open, 3 s upload', isClosed: false, uploadMs: 3000, atMost: 5.5 },
  { name: 'closed, instant upload', isClosed: true, uploadMs: 0 },
  { name: 'open, instant upload', isClosed: false, uploadMs: 0 },
];
const { samples } = counts({ samples: 9 });

async function* spreadOver(ms, { head, tail }) {
  yield head;
  const step = Math.ceil(tail.length / PIECES);
  for (let at = 0; at < tail.length; at += step) {
    if (ms > 0) await pause(ms / PIECES);
    yield tail.subarray(at, at + step);
  }
}

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const sinks = await startSinks(stage, take(1)[0], ROUND_TRIP_MS);
  const server = await startImageBundle(stage, {}, sinks.slowHandshakes);
  const { folder } = await server.addBundle('Press', sinks.destinations);
  const camera = await server.camera();

  async function measure({ isClosed, uploadMs }) {
    if (isClosed) await sinks.hangUp();
    await pause(1500);
    const [picture] = take(1);
    await camera.stream(`${folder}/${picture.name}`, spreadOver(uploadMs, picture));
    const start = clockMs();
    const { at, verify } = await sinks.arrivalOf([picture]);
    verify();
    await pause(ROUND_TRIP_MS);
    const handshakes = sinks.handshakesBetween(start, at) / sinks.destinations.length;
    return { trips: (at - start) / ROUND_TRIP_MS, handshakes };
  }

  // The first picture also starts the workers.
  await measure(CASES[0]);
  const rows = {};
  for (const each of CASES) {
    const results = [];
    for (let turn = 0; turn < samples; turn++) results.push(await measure(each));
    const at = (key, share) =>
      Number(
        percentile(
          results.map((result) => result[key]),
          share,
        ).toFixed(1),
      );
    rows[each.name] = {
      median: at('trips', 0.5),
      most: at('trips', 1),
      'handshakes after the 226': at('handshakes', 0.5),
    };
  }
  console.log(`Round trips, ${samples} pictures; ${hardware()}; load average ${loadAverage()}`);
  console.table(rows);
  for (const { name, atMost } of CASES.filter((each) => each.atMost))
    reportTarget(`Round trips, ${name}`, rows[name].median, { atMost });
});
