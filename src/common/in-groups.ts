import { setImmediate as nextTurn } from 'node:timers/promises';

const AT_ONCE = 32;

/** Works through a list a few items at a time, and lets sockets be served in between. */
export async function inGroups<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<unknown>,
): Promise<void> {
  for (let at = 0; at < items.length; at += AT_ONCE) {
    if (at > 0) await nextTurn();
    // All of them end first, so that none is still at work when the caller tries again.
    const outcomes = await Promise.allSettled(items.slice(at, at + AT_ONCE).map(work));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }
}
