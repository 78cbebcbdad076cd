import type { Job } from '../api/types';
import { useServices } from '../services';
import { useStore } from '../store';
import { emptyDraft, type CaptionDraft } from './drafts';
import { carriedOver } from './people';
import { changesOf, differingFields, fieldAt, formValueOf, type Values } from './values';

export interface Editing {
  draft: CaptionDraft;
  /** The draft, laid over the version that is on screen. */
  mine: CaptionDraft;
  /** The fields that somebody else has changed since this draft was begun. */
  overtaken: string[];
  /** It is on its way, and so must stay as it is. */
  isLocked: boolean;
  edit: (values: Values) => void;
  keepMine: () => void;
  takeTheirs: () => void;
}

/** What the user has typed over this job's fields. */
export function useCaptionDraft(job: Job): Editing {
  const { drafts } = useServices().outbox;
  const stored = useStore(drafts.all)[job.picture_id] ?? emptyDraft(job);
  // There is nothing to decide if the newer version already says what was typed.
  const isEdited = [stored.base, job.metadata].every(
    (saved) => Object.keys(changesOf(stored.values, saved)).length > 0,
  );
  const overtaken =
    isEdited && stored.jobId !== job.id && !stored.order
      ? differingFields(stored.base, job.metadata)
      : [];
  const isLocked = stored.order !== undefined && stored.order.kind !== 'bring_back';
  const rebased = { ...stored, jobId: job.id, base: job.metadata };
  const draft = overtaken.length > 0 || stored.order ? stored : rebased;

  function edit(typed: Values): void {
    if (isLocked) return;
    // A field that is as it was is not the user's, and takes whatever another editor makes it.
    const values = Object.entries({ ...draft.values, ...typed }).filter(
      ([name, value]) =>
        JSON.stringify(value) !==
        JSON.stringify(formValueOf(draft.base[name], Array.isArray(value))),
    );
    const issues = draft.failure?.issues.filter(({ path }) => !((fieldAt(path) ?? '') in typed));
    const failure = draft.failure && { ...draft.failure, issues: issues ?? [] };
    drafts.put({ ...draft, values: Object.fromEntries(values), failure });
  }
  const mine = { ...rebased, values: carriedOver(stored.values, stored.base, job.metadata) };
  return {
    draft,
    mine,
    overtaken,
    isLocked,
    edit,
    keepMine: () => drafts.put({ ...mine, failure: undefined }),
    takeTheirs: () => drafts.drop(job.picture_id),
  };
}
