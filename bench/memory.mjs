// The memory of ImageBundle, Temporal and ExifTool together: for one huge upload, and for a long run.
import { setTimeout as pause } from 'node:timers/promises';
import { imageBundle } from './support/contenders.mjs';
import { clockMs, hardware, loadAverage, reportTarget } from './support/figures.mjs';
import { counts } from './support/options.mjs';
import { pressPictures } from './support/press-pictures.mjs';
import { memoryOf, peakMemoryDuring, processesOf } from './support/processes.mjs';
import { startImageBundle } from './support/server.mjs';
import { startSinks } from './support/sinks.mjs';
import { onStage } from './support/stage.mjs';

const HUGE_BYTES = 400e6;
/** Less the scan's own header at the front, and the end marker. */
const SCAN_DATA = [14, -2];
const { pictures: count } = counts({ pictures: 1000 });

/** The picture with its scan data repeated. The structure is sound, and nothing decodes the pixels. */
function inflated(picture) {
  const { tail } = picture;
  const scan = tail.subarray(...SCAN_DATA);
  const repeats = Array.from({ length: Math.ceil(HUGE_BYTES / scan.length) - 1 }, () => scan);
  return { ...picture, tail: Buffer.concat([tail.subarray(0, -2), ...repeats, tail.subarray(-2)]) };
}

await onStage(async (stage) => {
  const take = await pressPictures(stage);
  const sinks = await startSinks(stage, take(1)[0]);
  const server = await startImageBundle(stage);
  const ours = await imageBundle(server, sinks);

  async function peakWith(pictures) {
    await sinks.expect(pictures[0]);
    let arrival;
    const start = clockMs();
    const peak = await peakMemoryDuring(await processesOf(server), async () => {
      await ours.send(pictures);
      arrival = await sinks.arrivalOf(pictures);
      await ours.settled();
    });
    arrival.verify();
    return { ...peak, seconds: Number(((arrival.at - start) / 1000).toFixed(1)) };
  }

  // Idle is a server that has worked: its connections are open and ExifTool is running.
  await peakWith(take(1));
  await pause(2000);
  const idle = memoryOf(await processesOf(server));
  const huge = await peakWith(take(1).map(inflated));
  const many = await peakWith(take(count));

  console.log(`Peak resident memory in MB; ${hardware()}; load average ${loadAverage()}`);
  console.table({ idle, 'one upload of 400 MB': huge, [`${count} pictures of 8 MB`]: many });
  reportTarget('MB over idle for the 400 MB upload', huge.total - idle.total, { atMost: 100 });
  reportTarget(`MB with ${count} pictures`, many.total, { atMost: 1000 });
});
