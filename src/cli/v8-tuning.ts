import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Both halves. It is all that Node 20 and 22 allow, and a quarter of what Node 24 does. */
const YOUNG_BYTES = 32 * 1024 * 1024;
const LOOK_MS = 250;

/** Pictures come in bursts between quiet minutes, which V8 takes for a reason to shrink and forget. */
export function tuneV8(): void {
  // After a lull it would let the heap grow by a tenth, and so collect it all through the next burst.
  setFlagsFromString('--heap-growing-percent=60');
  setFlagsFromString('--no-flush-bytecode');
  // Little survives a minor collection, and waiting for helpers on busy cores takes longer than it.
  setFlagsFromString('--no-parallel-scavenge');
  // For the threads yet to start. They keep little, and on Node 24 each could gather 100 MB.
  setFlagsFromString('--max-semi-space-size=8');
  // A picture passes through thousands of functions a few times each, and Node 20 spends more on
  // optimising those than it gains. Later versions decide otherwise, and lack this flag.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=400000');
  if (parseInt(process.versions.v8) >= 13) boundYoungGeneration();
}

/** The main thread's limit was fixed before our code ran, so its growth is stopped instead. */
function boundYoungGeneration(): void {
  const looking = setInterval(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
    if (young && young.space_size < YOUNG_BYTES) return;
    setFlagsFromString('--semi-space-growth-factor=1');
    clearInterval(looking);
  }, LOOK_MS).unref();
}
