import { jobsModel, MEMO_TAG } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { DAY_MS, timeOfId } from '../../common/time';
import type { Memos } from '../../files/memos';
import type { Reactions } from '../reactions/reactions';

interface Dependencies {
  memos: Memos;
  readModels: ReadModels;
  reactions: Reactions;
}

/** A picture may come a day after its memo, and be read a while after that. */
const LONGEST_UNCLAIMED_MS = 2 * DAY_MS;

/** Removes the memos that no kept original has. */
export async function removeOldMemos(
  { memos, readModels, reactions }: Dependencies,
  signal: AbortSignal,
): Promise<void> {
  const old = (await memos.ids()).filter((id) => timeOfId(id) < Date.now() - LONGEST_UNCLAIMED_MS);
  if (old.length === 0) return;
  // After a long stop, some may not have been given to their pictures yet.
  await reactions.settle();
  const claimed = await readModels.countTags(jobsModel, MEMO_TAG);
  for (const id of old) if (!signal.aborted && !claimed.has(MEMO_TAG + id)) await memos.remove(id);
}
