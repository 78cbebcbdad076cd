import { CheckCheck, Pencil, Trash2, Undo2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Api } from '../api/client';
import { useRights } from '../api/rights';
import type { Job } from '../api/types';
import { CommandButton } from '../ui/buttons';
import { count } from '../words/format';
import { FailureReport } from './failure-report';
import { bringBack, discard, release } from './requests';
import { actOnEach, type Report } from './several';
import { SeveralDialog } from './several-dialog';

interface Props {
  /** The selected pictures that the user may change. */
  jobs: Job[];
  /** `left` are those for which it did not work. */
  onDone: (words: string, left: Job[]) => void;
}

/** Edit, release and discard, for the board's selection. */
export function CaptionActions({ jobs, onDone }: Props): ReactElement {
  const rightsOf = useRights();
  const [editing, setEditing] = useState<Job[]>();
  const [last, setLast] = useState<{ verb: string; report: Report }>();
  const inReview = jobs.filter(({ status }) => status === 'review');
  const releasable = inReview.filter((job) => rightsOf(job).canSend);
  const discarded = last?.verb === 'Discarded' && jobs.length === 0 ? last.report.done : [];

  const command =
    (verb: string, some: Job[], act: (api: Api, jobId: string) => Promise<unknown>) =>
    async (api: Api): Promise<void> => {
      const report = await actOnEach(some, ({ id }) => act(api, id));
      setLast({ verb, report });
      const left = report.failed.map(({ job }) => job);
      onDone(`${verb} ${count(report.done.length, 'picture')}`, left);
    };
  return (
    <>
      {last && last.report.failed.length > 0 && <FailureReport {...last} />}
      {releasable.length > 0 && (
        <CommandButton className="primary" run={command('Released', releasable, release)}>
          <CheckCheck aria-hidden />
          Release
        </CommandButton>
      )}
      {jobs.length > 0 && (
        <button type="button" onClick={() => setEditing(jobs)}>
          <Pencil aria-hidden />
          Edit
        </button>
      )}
      {inReview.length > 0 && (
        <CommandButton className="wary" run={command('Discarded', inReview, discard)}>
          <Trash2 aria-hidden />
          Discard
        </CommandButton>
      )}
      {discarded.length > 0 && (
        <CommandButton run={command('Brought back', discarded, bringBack)}>
          <Undo2 aria-hidden />
          Undo
        </CommandButton>
      )}
      {editing && (
        <SeveralDialog
          jobs={editing}
          onClose={() => setEditing(undefined)}
          onDone={(number) => {
            setLast(undefined);
            onDone(`Edited ${count(number, 'picture')}`, []);
          }}
        />
      )}
    </>
  );
}
