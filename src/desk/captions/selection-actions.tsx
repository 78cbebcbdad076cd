import { CheckCheck, Pencil, Trash2, Undo2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useCommand } from '../api/queries';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { useServices } from '../services';
import { count } from '../words/format';
import { FailureReport } from './failure-report';
import { bringBack, discard, release } from './requests';
import { actOnEach } from './several';
import { SeveralDialog } from './several-dialog';
import { useRoster } from './use-roster';

const ACTIONS = {
  Release: { verb: 'Released', act: release, icon: CheckCheck, className: 'primary' },
  Discard: { verb: 'Discarded', act: discard, icon: Trash2, className: 'wary' },
  Undo: { verb: 'Brought back', act: bringBack, icon: Undo2, className: undefined },
};
type Action = keyof typeof ACTIONS;

interface Props {
  /** The selected pictures that the user may change. */
  jobs: Job[];
  /** `left` are those for which it did not work. */
  onDone: (words: string, left: Job[]) => void;
}

/** Edit, release and discard, for the board's selection. */
export function CaptionActions({ jobs, onDone }: Props): ReactElement {
  const rightsOf = useRights();
  const { drafts } = useServices().outbox;
  const [editing, setEditing] = useState<Job[]>();
  // Across bundles a code may mean different people, so the server expands it for each.
  const [bundle, ...otherBundles] = new Set((editing ?? jobs).map((job) => rightsOf(job).bundle));
  const roster = useRoster(otherBundles.length === 0 ? bundle : undefined);
  const {
    mutate,
    reset,
    isPending,
    data: last,
  } = useCommand(
    async (api, { action, some }: { action: Action; some: Job[] }) => {
      const { verb, act } = ACTIONS[action];
      const report = await actOnEach(some, (job) => {
        if (action === 'Release') drafts.checkNoneFor(job);
        return act(api, job.id);
      });
      return { action, verb, report };
    },
    ({ verb, report: { done, failed } }) =>
      onDone(
        `${verb} ${count(done.length, 'picture')}`,
        failed.map(({ job }) => job),
      ),
  );
  const inReview = jobs.filter(({ status }) => status === 'review');

  function buttonFor(action: Action, some: Job[]): ReactElement | null {
    const { icon: Icon, className } = ACTIONS[action];
    if (some.length === 0) return null;
    return (
      <button
        type="button"
        className={className}
        aria-busy={isPending}
        onClick={() => !isPending && mutate({ action, some })}
      >
        <Icon aria-hidden />
        {action}
      </button>
    );
  }
  return (
    <>
      {last && last.report.failed.length > 0 && (
        <FailureReport verb={last.verb} report={last.report} />
      )}
      {buttonFor(
        'Release',
        inReview.filter((job) => rightsOf(job).canSend),
      )}
      {jobs.length > 0 && (
        <button type="button" onClick={() => setEditing(jobs)}>
          <Pencil aria-hidden />
          Edit
        </button>
      )}
      {buttonFor('Discard', inReview)}
      {last?.action === 'Discard' && buttonFor('Undo', last.report.done)}
      {editing && roster && (
        <SeveralDialog
          jobs={editing}
          roster={roster}
          onClose={() => setEditing(undefined)}
          onDone={(number) => {
            reset();
            onDone(`Edited ${count(number, 'picture')}`, []);
          }}
        />
      )}
    </>
  );
}
