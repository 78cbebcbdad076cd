import { countHref, withSearch, type Choices } from '../board/address';
import type { JobFilter } from '../live/filter';

export const IN_REVIEW = 'in_review';

/** Without a job, the editor begins with the oldest picture that waits. */
export const editorHref = (jobId: string | undefined, search: string): string =>
  withSearch(jobId ? `/captions/${jobId}` : '/captions', search);

/** The editor on exactly what a count of the summary counted. */
export const queueHref = (choices: Choices, search: string): string =>
  editorHref(undefined, countHref(choices, search).slice('/?'.length));

/** The editor works through the board's list if that is of held or unrouted pictures, else through review. */
export function queueFilterOf(board: JobFilter): JobFilter {
  const { delivery, status, trouble = '', bundleId, userId, since, until, search } = board;
  const lacksSomething =
    delivery === 'held' || status === 'unrouted' || /^(held|unrouted)\./.test(trouble);
  return lacksSomething ? board : { trouble: IN_REVIEW, bundleId, userId, since, until, search };
}
