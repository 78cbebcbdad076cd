import { StartupError } from '../../common/errors';
import { decodeEvent } from '../../stores/event-encoding';
import type { EventStore } from '../../stores/event-store';
import { copyLog, countCopied, readLog } from './log-copy';
import type { Progress } from './progress';
import { KeyCheck } from './secret-key';
import { UnfinishedMark } from './unfinished';

interface Migration {
  source: EventStore;
  target: EventStore;
  dataDir: string;
  key: string;
}

/** Copies what the target lacks of the source's log. The caller holds the data folder's lock. */
export async function migrateLog(
  { source, target, dataDir, key }: Migration,
  progress: Progress,
): Promise<{ events: number; alreadyThere: number }> {
  const head = await source.head();
  progress.step('Reading events');
  const keyCheck = new KeyCheck();
  let total = 0;
  for await (const event of readLog(source)) {
    keyCheck.see(decodeEvent(event));
    total++;
    progress.advance();
  }
  keyCheck.warnUnlessOpens(key, progress);

  const copy = { source: () => readLog(source), total, target, appendsAtOnce: 1, progress };
  progress.step('Comparing what EventStoreDB holds');
  const alreadyThere = await countCopied(copy);
  const mark = new UnfinishedMark(dataDir, 'migrate');
  await mark.set();
  await copyLog(copy, alreadyThere);
  // `reset-password` writes without the lock.
  if ((await source.head()) !== head)
    throw new StartupError('The embedded log grew while it was copied; run the command again');
  await mark.clear();
  return { events: total, alreadyThere };
}
