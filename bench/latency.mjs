// A lone picture of 8 MB, from its 226 (for the script, its start) to the last of 5 agencies.
import { setTimeout as pause } from 'node:timers/promises';
import { imageBundle, script } from './support/contenders.mjs';
import { clockMs, hardware, loadAverage, percentile, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage } from './support/stage.mjs';

const LINKS = [
  { name: 'loopback', roundTripMs: 0, atMost: 1 / 3 },
  { name: '40 ms round trip', roundTripMs: 40, atMost: 1 / 5 },
];
const { samples } = counts({ samples: 30 });

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const server = await startImageBundle(stage);

  for (const { name, roundTripMs, atMost } of LINKS) {
    const sinks = await startSinks(stage, take(1)[0], roundTripMs);
    const [ours, theirs] = [await imageBundle(server, sinks), await script(stage, sinks)];
    const starts = {
      ImageBundle: (pictures) => ours.send(pictures).then(clockMs),
      script: theirs.send,
    };
    const times = { ImageBundle: [], script: [] };
    for (let turn = 0; turn <= samples; turn++) {
      for (const [contender, begin] of Object.entries(starts)) {
        const pictures = take(1);
        const start = await begin(pictures);
        const { at, verify } = await sinks.arrivalOf(pictures);
        times[contender].push(at - start);
        // So that neither pays for the other's tidying up.
        await pause(100);
        verify();
      }
    }

    // The first picture also opens the connections.
    const rowOf = ([first, ...rest]) => ({
      first: Math.round(first),
      median: Math.round(percentile(rest, 0.5)),
      '95th': Math.round(percentile(rest, 0.95)),
    });
    const rows = { ImageBundle: rowOf(times.ImageBundle), script: rowOf(times.script) };
    console.log(`${name}: ms, ${samples} pictures; ${hardware()}; load average ${loadAverage()}`);
    console.table(rows);
    for (const figure of ['median', '95th']) {
      const ratio = rows.ImageBundle[figure] / rows.script[figure];
      reportTarget(`Latency to the script, ${name}, ${figure}`, ratio, { atMost });
    }
  }
});
