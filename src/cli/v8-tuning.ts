import { setFlagsFromString } from 'node:v8';

/** Pictures come in bursts between quiet minutes, which V8 takes for a reason to shrink and forget. */
export function tuneV8(): void {
  // After a lull it would let the heap grow by a tenth, and so collect it all through the next burst.
  setFlagsFromString('--heap-growing-percent=60');
  setFlagsFromString('--no-flush-bytecode');
  // Little survives a minor collection, and waiting for helpers on busy cores takes longer than it.
  setFlagsFromString('--no-parallel-scavenge');
  // A picture passes through thousands of functions a few times each, and Node 20 spends more on
  // optimising those than it gains. Later versions decide otherwise, and lack this flag.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=400000');
}
