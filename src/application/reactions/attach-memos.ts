import { baseNameTag, jobsModel } from '../../../projections/folds/jobs';
import type { ReadModels } from '../../../projections/read-models';
import { DAY_MS } from '../../common/time';
import { attachMemo } from '../../domain/jobs/decider';
import { withinADay, type MemoReceived } from '../../domain/memos/memo';
import { pictureIdOf } from '../../domain/pictures/image';
import type { JobLog } from '../log/job-log';
import { MEMO_STREAM } from '../log/streams';
import type { Reaction } from './reactions';

/** Gives a memo to the pictures that came before it. The nearest takes it even in place of an older one. */
export function attachMemos({
  readModels,
  jobs,
}: {
  readModels: ReadModels;
  jobs: JobLog;
}): Reaction<MemoReceived> {
  return {
    name: 'attach-memos',
    events: { MemoReceived: true },
    async react(events, stored) {
      for (const [index, { memoId: id, at }] of events.entries()) {
        const key = stored[index]?.stream.slice(MEMO_STREAM.length) ?? '';
        const above = new Date(Date.parse(at) - DAY_MS).toISOString();
        const named = await readModels.all(jobsModel, { tags: [[baseNameTag(key)]], above });
        const near = withinADay(named, ({ createdAt }) => createdAt, at);
        const nearest = near[0] && pictureIdOf(near[0]);
        for (const each of near) {
          await jobs.record(each.id, (job, time) => {
            const isTaken = job.memo !== null && (job.memo.at > at || pictureIdOf(job) !== nearest);
            return isTaken ? [] : attachMemo(job, { id, at }, time);
          });
        }
      }
    },
  };
}
