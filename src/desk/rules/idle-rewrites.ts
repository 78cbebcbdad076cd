import type { Forecast, Transform } from '../api/types';

type Changes = Forecast['changes'];

/** Each try rewrites a real picture, on the machine that is delivering. */
const MOST_TRIES = 6;

/** The name under which a preview lists what the rewrite changed. */
const targetOf = (rewrite: Transform): string =>
  'field' in rewrite ? rewrite.field : rewrite.tags.join(', ');

/**
 * The places of the rewrites that changed nothing. A preview gives one change for each field, so
 * where several rewrites share a field, `changesBy` is asked what the list does up to each of them.
 */
export async function idleRewrites(
  rewrites: Transform[],
  changes: Changes,
  changesBy: (rewrites: Transform[]) => Promise<Changes>,
): Promise<number[]> {
  const targets = rewrites.map(targetOf);
  const soFar = new Map<string, string>();
  const idle: number[] = [];
  let tries = 0;
  for (const [index, target] of targets.entries()) {
    const changeIn = (all: Changes): string =>
      JSON.stringify(all.filter(({ field }) => field === target));
    let change = changeIn(changes);
    if (change !== changeIn([]) && targets.includes(target, index + 1)) {
      if (++tries > MOST_TRIES) break;
      change = changeIn(await changesBy(rewrites.slice(0, index + 1)));
    }
    if (change === (soFar.get(target) ?? changeIn([]))) idle.push(index);
    soFar.set(target, change);
  }
  return idle;
}
